"""The picture of model risk in NumPy and SciPy."""
from types import SimpleNamespace

import numpy as np
from scipy import optimize, stats
from scipy.spatial.distance import pdist


def scale_qn(scores):
    half = len(scores) // 2 + 1
    return 2.21914 * np.sort(pdist(scores[:, None]))[half * (half - 1) // 2 - 1]


def robust_components(figures):
    """The spatial median by direct minimisation, and the scores of two rounds of pursuit."""
    def slope(centre):
        return ((centre - figures) / np.linalg.norm(figures - centre, axis=1)[:, None]).sum(0)

    centre = optimize.minimize(lambda centre: np.linalg.norm(figures - centre, axis=1).sum(),
                               figures.mean(0), jac=slope, tol=1e-12).x
    rest, scores = figures - centre, []
    for _ in range(2):
        directions = [row / np.linalg.norm(row) * np.sign(row.sum()) for row in rest
                      if np.linalg.norm(row) > 1e-7]
        best = max(directions, key=lambda direction: scale_qn(rest @ direction))
        scores.append(rest @ best)
        rest = rest - np.outer(scores[-1], best)
    return centre, np.column_stack(scores)


def picture(figures):
    """The outer region's threshold comes from the density's mass on a fine grid."""
    centre, scores = robust_components(np.array(figures))
    scales = np.array([scale_qn(column) for column in scores.T])
    bandwidths = scales * len(scores) ** (-1 / 6)
    distances = np.linalg.norm(scores / scales, axis=1)
    near = scores[distances <= max(stats.chi.ppf(0.99, 2), np.median(distances))]

    def density(points):
        return stats.norm.pdf(points[..., None, :], near, bandwidths).prod(-1).mean(-1)

    axes = np.linspace(near.min(0) - 6 * bandwidths, near.max(0) + 6 * bandwidths, 300).T
    heights = np.sort(density(np.stack(np.meshgrid(*axes), -1)).ravel())
    outer = np.interp(0.01, heights.cumsum() / heights.sum(), heights)
    own = density(scores)
    mode = bandwidths * optimize.minimize(lambda point: -np.log(density(point * bandwidths)),
                                          scores[own.argmax()] / bandwidths, tol=1e-8).x
    return SimpleNamespace(centre=centre, scores=scores, scales=scales, distances=distances,
                           densities=own, inner=np.median(own), outer=outer, mode=mode)
