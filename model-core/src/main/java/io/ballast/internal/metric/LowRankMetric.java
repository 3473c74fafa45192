package io.ballast.internal.metric;

import io.ballast.internal.bytes.ByteReader;
import io.ballast.internal.bytes.ByteWriter;
import io.ballast.internal.bytes.Stateful;
import io.ballast.internal.numerics.SeededRandom;
import io.ballast.internal.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The distance ‖Lᵀ(x - y)‖² for a d x r matrix L, and Robust-LODML's step on it. A step costs O(d
 * r).
 *
 * <p>A triplet is a row, a near centre and a far one. With a and b the row's differences from them,
 * its hinge loss is l = max(0, 1 - (‖Lᵀb‖² - ‖Lᵀa‖²) / unit), and its weight is exp(-eta l).
 */
public final class LowRankMetric implements Stateful {
  private static final int HALF_QUADRATIC_ROUNDS = 3;

  /** The margin of 1 suits up to this many standardised features, and grows with any more. */
  private static final double FEATURES_A_MARGIN = 32;

  private final double aggressiveness;
  private final double eta;

  /** By feature, then coordinate. */
  private float[][] map = new float[0][];

  /** L as it would be had nothing been learnt. */
  private float[][] start = new float[0][];

  /**
   * Makes a metric of no features.
   *
   * @param aggressiveness the paper's C
   * @param eta 0 for the plain hinge
   */
  public LowRankMetric(double aggressiveness, double eta) {
    this.aggressiveness = aggressiveness;
    this.eta = eta;
  }

  public int features() {
    return map.length;
  }

  int rank() {
    return map.length == 0 ? 0 : map[0].length;
  }

  /** The squared distance by which a far centre must lose. */
  double unit() {
    return Math.max(1, map.length / FEATURES_A_MARGIN);
  }

  /** Starts from orthonormal directions, one for each coordinate. */
  void startFrom(double[][] directions) {
    map = new float[directions[0].length][directions.length];
    for (int f = 0; f < map.length; f++) {
      for (int c = 0; c < directions.length; c++) {
        map[f][c] = (float) directions[c][f];
      }
    }
    start = copy();
  }

  /** Gives each new feature a coordinate of its own or, past the rank, a random direction. */
  void grow(int features, int mostRank, long seed) {
    int known = map.length;
    int rank = Math.min(features, mostRank);
    map = Arrays.copyOf(map, features);
    start = Arrays.copyOf(start, features);
    for (int f = 0; f < features; f++) {
      start[f] = f < known ? Vectors.atLeast(start[f], rank) : direction(f, rank, seed);
      map[f] = f < known ? Vectors.atLeast(map[f], rank) : start[f].clone();
    }
  }

  private static float[] direction(int feature, int rank, long seed) {
    float[] direction = new float[rank];
    if (feature < rank) {
      direction[feature] = 1;
      return direction;
    }
    SeededRandom random = new SeededRandom(seed, feature);
    for (int c = 0; c < rank; c++) {
      direction[c] = (float) (random.nextSigned() * Math.sqrt(3.0 / rank));
    }
    return direction;
  }

  /** Moves L a share of the way back to its start. */
  void relax(float share) {
    for (int f = 0; f < map.length; f++) {
      for (int c = 0; c < map[f].length; c++) {
        float gap = (1 - share) * (map[f][c] - start[f][c]);
        // Subnormal numbers are slow.
        map[f][c] = start[f][c] + (Math.abs(gap) < 1e-12f ? 0 : gap);
      }
    }
  }

  /** A copy of L, by feature and then coordinate. */
  float[][] copy() {
    return Stream.of(map).map(float[]::clone).toArray(float[][]::new);
  }

  /** The cap on a step, C_t, which falls as the triplet's loss grows. */
  double cap(double loss) {
    return eta == 0
        ? aggressiveness
        : aggressiveness * eta / -StrictMath.expm1(-eta) * weight(loss);
  }

  private double weight(double loss) {
    return StrictMath.exp(-eta * loss);
  }

  /** Learns one triplet, and gives its weight. */
  double learn(float[] x, float[] near, float[] far) {
    float[] a = gap(x, near);
    float[] b = gap(x, far);
    float[] pa = project(a);
    float[] pb = project(b);
    Triplet triplet =
        new Triplet(
            Vectors.dot(a, a),
            Vectors.dot(a, b),
            Vectors.dot(b, b),
            Vectors.dot(pa, pa),
            Vectors.dot(pa, pb),
            Vectors.dot(pb, pb),
            unit());
    double loss = triplet.lossAfter(0);
    if (loss == 0 || !(triplet.squaredGradient() > 1e-12)) {
      return weight(loss);
    }
    double tau = 0;
    double lossAfter = loss;
    for (int round = 0; round < HALF_QUADRATIC_ROUNDS; round++) {
      tau = Math.min(cap(lossAfter), loss / triplet.squaredGradient());
      lossAfter = triplet.lossAfter(tau);
    }
    // The loss is quadratic along the gradient, so a long step can overshoot.
    while (lossAfter > loss) {
      tau /= 2;
      lossAfter = triplet.lossAfter(tau);
    }
    float step = (float) (2 * tau / unit());
    for (int f = 0; f < map.length; f++) {
      Vectors.addScaled(map[f], -step * a[f], pa, step * b[f], pb);
    }
    return weight(lossAfter);
  }

  /**
   * The inner products of a, b, p = Lᵀa and q = Lᵀb. They give the loss after any step along G = 2
   * (a pᵀ - b qᵀ) / unit, so trial steps never touch L.
   */
  private record Triplet(
      double aa, double ab, double bb, double pp, double pq, double qq, double unit) {
    double squaredGradient() {
      return 4 * (aa * pp - 2 * ab * pq + bb * qq) / (unit * unit);
    }

    double lossAfter(double tau) {
      double t = 2 * tau / unit;
      return Math.max(0, 1 - (squared(-t * ab, 1 + t * bb) - squared(1 - t * aa, t * ab)) / unit);
    }

    /** ‖u p + v q‖². */
    private double squared(double u, double v) {
      return u * u * pp + 2 * u * v * pq + v * v * qq;
    }
  }

  private float[] project(float[] x) {
    float[] point = new float[rank()];
    for (int f = 0; f < map.length; f++) {
      Vectors.addScaled(point, x[f], map[f], point.length);
    }
    return point;
  }

  private static float[] gap(float[] x, float[] centre) {
    float[] gap = x.clone();
    Vectors.addScaled(gap, -1, centre, gap.length);
    return gap;
  }

  @Override
  public void write(ByteWriter out) {
    out.writeFloatMatrix(map);
    out.writeFloatMatrix(start);
  }

  @Override
  public void read(ByteReader in) {
    map = in.readFloatMatrix();
    start = in.readFloatMatrix();
  }
}
