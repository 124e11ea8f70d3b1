/** The thesis's network in TensorFlow.js. Its wasm back end cannot train a convolution, so this is its cpu one. */

function network({ tf, weights }) {
  const filters = tf.tensor2d(weights.slice(0, 51), [3, 17]);
  const variables = [
    filters.slice([0, 0], [3, 16]).transpose().reshape([4, 4, 1, 3]),
    filters.slice([0, 16], [3, 1]).flatten(),
  ];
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
  const images = tf.tensor4d(Float32Array.from(files[0].subarray(16, 16 + 784 * count)), [count, 28, 28, 1]);
  return [images, tf.oneHot(tf.tensor1d(Int32Array.from(files[1].subarray(8, 8 + count)), "int32"), 10)];
}

function loss(tf, [images, labels], [filters, bias, w1, b1, w2, b2, w3, b3]) {
  const pooled = tf.maxPool(tf.conv2d(images, filters, 1, "valid").add(bias), 2, 1, "valid").relu();
  const hidden = pooled.reshape([-1, 1728]).matMul(w1).add(b1).sigmoid().matMul(w2).add(b2).relu();
  return tf.losses.softmaxCrossEntropy(labels, hidden.matMul(w3).add(b3));
}

export async function probeLoss(page) {
  await page.tf.setBackend("cpu");
  return page.tf.tidy(() => loss(page.tf, examples(page, 1000), network(page)).dataSync()[0]);
}

export function timedBatch(page) {
  const { tf, timed } = page;
  return tf.tidy(() => {
    const [variables, batch] = [network(page), examples(page, 64)];
    return timed(
      1,
      () =>
        tf
          .grads((...own) => loss(tf, batch, own))(variables)
          .map((slope) => slope.dataSync()).length,
    );
  });
}
