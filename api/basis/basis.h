/* A request's `basis`. */
#ifndef API_BASIS_BASIS_H
#define API_BASIS_BASIS_H

#include "api/call.h"
#include "core/basis/basis.h"

/* Reads a basis that is present, writes its defaults back and builds it. Where it rests on an
 * unfinished fit it succeeds, with call->pending set and *basis NULL. */
bool basis_read(Call *call, Node node, const Basis **basis);

#endif
