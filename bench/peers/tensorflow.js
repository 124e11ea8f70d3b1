/**
 * The thesis's network in TensorFlow.js, on its WebAssembly back end. That has no gradient for a
 * convolution's filters, so the convolution is written as a product with the images' patches.
 */

/** For each of the 25 × 25 places, its 4 × 4 pixels. */
const PATCHES = Int32Array.from({ length: 625 * 16 }, (_, at) => {
  const [place, pixel] = [at >> 4, at & 15];
  return 28 * (Math.floor(place / 25) + (pixel >> 2)) + (place % 25) + (pixel & 3);
});

function network({ tf, weights }) {
  const filters = tf.tensor2d(weights.slice(0, 51), [3, 17]);
  const variables = [filters.slice([0, 0], [3, 16]).transpose(), filters.slice([0, 16], [3, 1]).flatten()];
  let next = 51;
  for (const shape of [[1728, 512], [512], [512, 64], [64], [64, 10], [10]]) {
    const size = shape.reduce((product, side) => product * side);
    variables.push(tf.tensor(weights.slice(next, next + size), shape));
    next += size;
  }
  // Our outputs go filter by filter, and this library's pixel by pixel.
  variables[2] = variables[2].reshape([3, 576, 512]).transpose([1, 0, 2]).reshape([1728, 512]);
  return variables;
}

function examples({ tf, files }, count) {
  const [patches, images] = [new Float32Array(count * PATCHES.length), files[0].subarray(16)];
  for (let image = 0, at = 0; image < count; image++)
    for (let entry = 0; entry < PATCHES.length; entry++) patches[at++] = images[784 * image + PATCHES[entry]];
  const labels = tf.tensor1d(Int32Array.from(files[1].subarray(8, 8 + count)), "int32");
  return [tf.tensor2d(patches, [625 * count, 16]), tf.oneHot(labels, 10)];
}

function loss(tf, [patches, labels], [filters, bias, w1, b1, w2, b2, w3, b3]) {
  const convolved = patches.matMul(filters).add(bias).reshape([-1, 25, 25, 3]);
  const pooled = tf.maxPool(convolved, 2, 1, "valid").relu();
  const hidden = pooled.reshape([-1, 1728]).matMul(w1).add(b1).sigmoid().matMul(w2).add(b2).relu();
  return tf.losses.softmaxCrossEntropy(labels, hidden.matMul(w3).add(b3));
}

export async function probeLoss(page) {
  const { tf } = page;
  tf.enableProdMode();
  if (!(await tf.setBackend("wasm"))) throw new Error("TensorFlow.js has no WebAssembly back end");
  return tf.tidy(() => loss(tf, examples(page, 1000), network(page)).dataSync()[0]);
}

export function timedBatch(page) {
  const { tf, timed } = page;
  return tf.tidy(() => {
    const [variables, batch] = [network(page), examples(page, 64)];
    const gradient = () => void tf.grads((...own) => loss(tf, batch, own))(variables);
    return timed(5, (repeats) => Array.from({ length: repeats }, () => tf.tidy(gradient)).length);
  });
}
