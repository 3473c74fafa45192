package io.ballast.internal.elm;

import io.ballast.internal.numerics.SeededRandom;
import io.ballast.internal.numerics.Vectors;
import java.util.Arrays;

/**
 * A fixed random layer, h(x) = [1, activation(Wᵀx + b), x].
 *
 * <p>A feature's weights come from the seed and its slot, so nothing is stored. The papers draw
 * every weight from (-1, 1), which saturates the nodes when there are many features. Here each node
 * reads a random share of the features and has a steepness of its own, and its weights are scaled
 * to that, so the layer suits both smooth and sharp functions of few or many features.
 */
public final class HiddenLayer {
  /** With more features than this, passing them through would dominate the cost of the solve. */
  private static final int MOST_DIRECT = 64;

  private static final double LEAST_STEEPNESS = 0.7;

  /** The features that the most selective nodes read, on average. */
  private static final double FEWEST_READ = 1.5;

  /** How far from the mean, in deviations, a node may lie: as far as uniform data goes. */
  private static final double REACH = 1.7;

  private final Activation activation;
  private final int nodes;
  private final int direct;

  /** By feature, then node. For RBF nodes these are the centres. */
  private final double[][] weights;

  private final double[] biases;

  /** For RBF nodes: the sharpness, in place of which the others scale their weights. */
  private final double[] sharpness;

  private final double[] inputs;
  private final double[] sums;

  public HiddenLayer(Activation activation, int nodes, boolean direct, int features, long seed) {
    this.activation = activation;
    this.nodes = nodes;
    this.direct = direct && features <= MOST_DIRECT ? features : 0;
    weights = new double[features][nodes];
    biases = new double[nodes];
    sharpness = new double[nodes];
    inputs = new double[features];
    sums = new double[nodes];
    SeededRandom[] bySlot = new SeededRandom[features];
    Arrays.setAll(bySlot, slot -> new SeededRandom(seed, slot));
    SeededRandom random = new SeededRandom(seed, -1);
    // With few features the nodes lie close together, so some can afford to be steep.
    double span = 2.5 + 20.0 / Math.max(1, features * features);
    for (int node = 0; node < nodes; node++) {
      double steepness = LEAST_STEEPNESS * StrictMath.pow(span, random.nextDouble());
      if (activation == Activation.RBF) {
        drawCentre(node, steepness, bySlot);
      } else {
        drawPlane(node, steepness, random, bySlot);
      }
    }
  }

  private void drawPlane(int node, double steepness, SeededRandom random, SeededRandom[] bySlot) {
    double share = StrictMath.pow(Math.min(1, FEWEST_READ / weights.length), random.nextDouble());
    int surelyRead = random.nextInt(Math.max(1, weights.length));
    double squares = Double.MIN_NORMAL;
    for (int f = 0; f < weights.length; f++) {
      double weight = bySlot[f].nextSigned();
      if (bySlot[f].nextDouble() < share || f == surelyRead) {
        weights[f][node] = weight;
        squares += weight * weight;
      }
    }
    // A sine turns through its whole range over half the distance that a sigmoid takes.
    double length = activation == Activation.SINE ? steepness / 2 : steepness;
    for (double[] feature : weights) {
      feature[node] *= length / Math.sqrt(squares);
    }
    biases[node] = REACH * length * random.nextSigned();
  }

  private void drawCentre(int node, double steepness, SeededRandom[] bySlot) {
    for (int f = 0; f < weights.length; f++) {
      weights[f][node] = REACH * bySlot[f].nextSigned();
      biases[node] -= weights[f][node] * weights[f][node] / 2;
    }
    sharpness[node] = steepness / Math.max(1, weights.length);
  }

  /** The length of h. */
  public int size() {
    return 1 + nodes + direct;
  }

  public void apply(float[] x, double[] h) {
    System.arraycopy(biases, 0, sums, 0, nodes);
    for (int f = 0; f < x.length; f++) {
      inputs[f] = x[f];
    }
    Vectors.addScaledRows(sums, inputs, weights, x.length, 0, nodes);
    switch (activation) {
      case SIGMOID -> sigmoid();
      case SINE -> Arrays.setAll(sums, node -> 0.5 * StrictMath.sin(sums[node]));
      case RBF -> gaussian(x);
      case HARD_LIMIT -> Arrays.setAll(sums, node -> sums[node] >= 0 ? 0.2 : -0.2);
    }
    h[0] = 1;
    System.arraycopy(sums, 0, h, 1, nodes);
    for (int j = 0; j < direct; j++) {
      h[1 + nodes + j] = x[j];
    }
  }

  /** Centred on 0, which beside the constant input spans the same functions, better conditioned. */
  private void sigmoid() {
    Vectors.exp(sums, nodes);
    for (int node = 0; node < nodes; node++) {
      sums[node] = 0.5 - 1 / (1 + sums[node]);
    }
  }

  /** The sums hold a·x - ‖a‖²/2 for a centre a, so only ‖x‖²/2 is missing from -‖x - a‖²/2. */
  private void gaussian(float[] x) {
    double half = 0;
    for (float value : x) {
      half += 0.5 * value * value;
    }
    for (int node = 0; node < nodes; node++) {
      sums[node] = sharpness[node] * (sums[node] - half);
    }
    Vectors.exp(sums, nodes);
  }
}
