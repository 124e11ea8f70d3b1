/** FrODO on the ill-conditioned problem with four agents, written for this one problem. */

const [ALPHA, BETA, LAMBDA, T] = [0.8, 0.4, 0.15, 90];

export function frodo([startX, startY], rounds) {
  const weights = Float64Array.from({ length: T }, (_, age) => (age + 1) ** (LAMBDA - 1));
  // Every gradient is stored twice, so that the last T always lie in one stretch.
  const past = new Float64Array(2 * T * 8);
  let [x, y, newest] = [startX, startY, 0];
  for (let round = 0; round < rounds; round++) {
    let [m0, m1, m2, m3, m4, m5, m6, m7] = [0, 0, 0, 0, 0, 0, 0, 0];
    for (let age = 0, at = 8 * newest; age < T; age++, at += 8) {
      const weight = weights[age];
      m0 += weight * past[at];
      m1 += weight * past[at + 1];
      m2 += weight * past[at + 2];
      m3 += weight * past[at + 3];
      m4 += weight * past[at + 4];
      m5 += weight * past[at + 5];
      m6 += weight * past[at + 6];
      m7 += weight * past[at + 7];
    }
    newest = (newest + T - 1) % T;
    const at = 8 * newest;
    past[at] = x - 2;
    past[at + 1] = 0.01 * y;
    past[at + 2] = x + 2;
    past[at + 3] = 0.01 * y;
    past[at + 4] = x;
    past[at + 5] = 0.01 * (y - 2);
    past[at + 6] = x;
    past[at + 7] = 0.01 * (y + 2);
    for (let part = at; part < at + 8; part++) past[part + 8 * T] = past[part];
    const step = (from, part, memory) => from - ALPHA * past[at + part] - BETA * memory;
    x = (step(x, 0, m0) + step(x, 2, m2) + step(x, 4, m4) + step(x, 6, m6)) / 4;
    y = (step(y, 1, m1) + step(y, 3, m3) + step(y, 5, m5) + step(y, 7, m7)) / 4;
  }
  return [x, y];
}
