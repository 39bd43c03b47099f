/* Takes room on the disk ahead of its use, so that a full disk never locks the database up: what is
 * committed can always be moved out of the log, and the log always has room for a small write. Call
 * these while writing is locked. They do nothing on a file system that cannot set room aside. */
#ifndef SERVER_STORE_DISK_SPACE_H
#define SERVER_STORE_DISK_SPACE_H

#include "server/store/session.h"

enum { LOG_RESERVE = 16 << 20 };

/* Before a commit. Fails the session where the database file cannot grow to hold it. */
void disk_reserve_pages(Session *session);

/* Once the log is empty. Gives back what failed commits had taken, and sets LOG_RESERVE aside. */
void disk_reserve_log(Store *store);

#endif
