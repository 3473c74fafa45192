package io.ballast.internal.numerics;

import io.ballast.internal.bytes.ByteReader;
import io.ballast.internal.bytes.ByteWriter;
import io.ballast.internal.bytes.Stateful;
import java.util.Arrays;
import java.util.Optional;

/**
 * Weighted ridge regression from running sums: A = Σ w h hᵀ and c = Σ w h t.
 *
 * <p>It keeps A and solves by Cholesky, where the ELM papers update A⁻¹, so that rounding does not
 * pile up and the ridge does not fade. A row costs O(L²) and a solve O(L³), for L inputs.
 */
public final class WeightedRidge implements Stateful {
  private final int size;

  /** The upper triangle of A. Rows have full length, so that the loops share one index. */
  private final double[][] gram;

  /** One row of c for each output. */
  private double[][] moments = new double[0][];

  private final double[][] factor;

  public WeightedRidge(int size) {
    this.size = size;
    gram = new double[size][size];
    factor = new double[size][size];
  }

  /** Adds w h hᵀ to A for each of the first n rows. A negative weight takes a row out again. */
  public void addInputs(double[][] rows, double[] weights, int n) {
    for (int i = 0; i < size; i++) {
      int k = 0;
      for (; k + 1 < n; k += 2) {
        double[] a = rows[k];
        double[] b = rows[k + 1];
        Vectors.addScaled(gram[i], weights[k] * a[i], a, weights[k + 1] * b[i], b, i, size);
      }
      if (k < n) {
        Vectors.addScaled(gram[i], weights[k] * rows[k][i], rows[k], i, size);
      }
    }
  }

  /** Adds w t h to one output's c. An output that is new starts from zero. */
  public void addTarget(int output, double weightedTarget, double[] row) {
    while (moments.length <= output) {
      moments = Arrays.copyOf(moments, moments.length + 1);
      moments[moments.length - 1] = new double[size];
    }
    Vectors.addScaled(moments[output], weightedTarget, row, 0, size);
  }

  /** Multiplies the weight of every row so far. */
  public void fade(double factor) {
    for (double[] row : gram) {
      Vectors.fade(row, factor);
    }
    for (double[] row : moments) {
      Vectors.fade(row, factor);
    }
  }

  /**
   * Solves (A + ridge I) beta = c for each output, with the targets measured from an origin.
   *
   * @param origin may differ from 0 only if the first input of every row is 1
   * @return a row of beta for each output, or nothing if rounding has made A indefinite
   */
  public Optional<double[][]> solve(double ridge, double origin) {
    if (!factorise(ridge)) {
      return Optional.empty();
    }
    double[][] beta = new double[moments.length][];
    for (int output = 0; output < beta.length; output++) {
      beta[output] = moments[output].clone();
      Vectors.addScaled(beta[output], -origin, gram[0], 0, size);
      substitute(beta[output]);
      if (!Double.isFinite(Vectors.sum(beta[output]))) {
        return Optional.empty();
      }
    }
    return Optional.of(beta);
  }

  /** Finds the upper triangular U with UᵀU = A + ridge I. */
  private boolean factorise(double ridge) {
    for (int i = 0; i < size; i++) {
      double[] row = factor[i];
      System.arraycopy(gram[i], i, row, i, size - i);
      row[i] += ridge;
      int k = 0;
      for (; k + 1 < i; k += 2) {
        Vectors.addScaled(row, -factor[k][i], factor[k], -factor[k + 1][i], factor[k + 1], i, size);
      }
      if (k < i) {
        Vectors.addScaled(row, -factor[k][i], factor[k], i, size);
      }
      if (!(row[i] > 0)) {
        return false;
      }
      double inverse = 1 / Math.sqrt(row[i]);
      for (int j = i; j < size; j++) {
        row[j] *= inverse;
      }
    }
    return true;
  }

  /** Replaces x by the solution of UᵀU beta = x. */
  private void substitute(double[] x) {
    for (int i = 0; i < size; i++) {
      x[i] /= factor[i][i];
      Vectors.addScaled(x, -x[i], factor[i], i + 1, size);
    }
    for (int i = size - 1; i >= 0; i--) {
      x[i] = (x[i] - Vectors.dot(factor[i], x, i + 1, size)) / factor[i][i];
    }
  }

  @Override
  public void write(ByteWriter out) {
    for (int i = 0; i < size; i++) {
      out.writeDoubles(Arrays.copyOfRange(gram[i], i, size));
    }
    out.writeMatrix(moments);
  }

  @Override
  public void read(ByteReader in) {
    for (int i = 0; i < size; i++) {
      System.arraycopy(in.readDoubles(), 0, gram[i], i, size - i);
    }
    moments = in.readMatrix();
  }
}
