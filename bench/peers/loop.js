/**
 * FrODO on the ill-conditioned problem with four agents, written for this one problem.
 *
 * Array destructuring, or a closure over the loop's variables, would each keep V8 from holding
 * them in registers.
 */

const ALPHA = 0.8;
const BETA = 0.4;
const LAMBDA = 0.15;
const T = 90;

export function frodo(start, rounds) {
  const weights = new Float64Array(T);
  for (let age = 0; age < T; age++) weights[age] = (age + 1) ** (LAMBDA - 1);
  // Every gradient is stored twice, so that the last T always lie in one stretch.
  const past = new Float64Array(2 * T * 8);
  const point = Float64Array.from(start);
  // In short calls, so that V8 optimises the whole function and not just a running loop.
  for (let round = 0; round < rounds; round++) step(point, past, weights, (T - (round % T)) % T);
  return [point[0], point[1]];
}

function step(point, past, weights, newest) {
  let m0 = 0;
  let m1 = 0;
  let m2 = 0;
  let m3 = 0;
  let m4 = 0;
  let m5 = 0;
  let m6 = 0;
  let m7 = 0;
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
  const x = point[0];
  const y = point[1];
  const at = 8 * ((newest + T - 1) % T);
  past[at] = x - 2;
  past[at + 1] = 0.01 * y;
  past[at + 2] = x + 2;
  past[at + 3] = 0.01 * y;
  past[at + 4] = x;
  past[at + 5] = 0.01 * (y - 2);
  past[at + 6] = x;
  past[at + 7] = 0.01 * (y + 2);
  for (let part = at; part < at + 8; part++) past[part + 8 * T] = past[part];
  const slopeX = past[at] + past[at + 2] + past[at + 4] + past[at + 6];
  const slopeY = past[at + 1] + past[at + 3] + past[at + 5] + past[at + 7];
  point[0] = x - (ALPHA * slopeX + BETA * (m0 + m2 + m4 + m6)) / 4;
  point[1] = y - (ALPHA * slopeY + BETA * (m1 + m3 + m5 + m7)) / 4;
}
