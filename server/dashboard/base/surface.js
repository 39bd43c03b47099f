/** Slices of the API's surfaces, which hold a row per age and a value per year. */

/** @typedef {[number, number | null]} Point */

/** @type {Sex[]} */
const SEXES = ['male', 'female', 'total'];

/**
 * The sexes that a result has, each with its part.
 * @template Part
 * @param {{[sex in Sex]?: Part}} result
 * @returns {[Sex, Part][]}
 */
export function bySex(result) {
  return SEXES.flatMap((sex) =>
    result[sex] ? [/** @type {[Sex, Part]} */ ([sex, result[sex]])] : [],
  );
}

/** @param {number[]} range */
export function within([first, last]) {
  return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
}

/**
 * @param {number} value
 * @param {number[]} range
 */
export function clamp(value, [first, last]) {
  return Math.min(Math.max(value, first), last);
}

/**
 * @param {number} first
 * @param {(number | null)[]} values
 * @returns {Point[]}
 */
export function countedFrom(first, values) {
  return values.map((value, offset) => [first + offset, value]);
}

/**
 * @param {Surface} surface
 * @param {number} age
 */
export function atAge(surface, age) {
  return countedFrom(surface.years[0], surface.values[age - surface.ages[0]] ?? []);
}

/**
 * @param {Surface} surface
 * @param {number} year
 */
export function inYear(surface, year) {
  return countedFrom(
    surface.ages[0],
    surface.values.map((row) => row[year - surface.years[0]] ?? null),
  );
}

/**
 * The mean yearly fall over the n years up to each: 1 − (m(x, t) / m(x, t − n))^(1/n).
 * @param {Surface} rates With more than n years.
 * @param {number} n
 * @returns {Surface}
 */
export function improvements({ ages, years, values }, n) {
  /** @param {(number | null)[]} row */
  const falls = (row) =>
    row.slice(n).map((rate, index) => {
      const before = row[index];
      return rate && before ? 1 - (rate / before) ** (1 / n) : null;
    });
  return { ages, years: [years[0] + n, years[1]], values: values.map(falls) };
}

/**
 * Up to `count` whole numbers, evenly spread over a range.
 * @param {number[]} range
 * @param {number} count
 */
export function spread([first, last], count) {
  return [
    ...new Set(
      within([0, count - 1]).map((step) =>
        Math.round(first + (step * (last - first)) / (count - 1)),
      ),
    ),
  ];
}

/**
 * A surface without the outer ages and years in which every value is below a share of the largest.
 * @param {Surface} surface
 * @param {number} share
 * @returns {Surface}
 */
export function trimmed({ ages, years, values }, share) {
  const sizes = values.map((row) => row.map((value) => Math.abs(value ?? 0)));
  const byAge = sizes.map((row) => Math.max(...row));
  const byYear = sizes[0].map((_, year) => Math.max(...sizes.map((row) => row[year])));
  const least = share * Math.max(...byAge);
  const [[young, old], [early, late]] = [byAge, byYear].map((largest) => {
    const kept = largest.map((size) => size >= least);
    return [kept.indexOf(true), kept.lastIndexOf(true)];
  });
  return {
    ages: [ages[0] + young, ages[0] + old],
    years: [years[0] + early, years[0] + late],
    values: values.slice(young, old + 1).map((row) => row.slice(early, late + 1)),
  };
}
