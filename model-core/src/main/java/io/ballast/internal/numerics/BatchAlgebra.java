package io.ballast.internal.numerics;

import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/**
 * Dense algebra on ND4J, one call at a time. Its results repeat on one platform at best, so a step
 * that used it must not be replayed. Nothing native is loaded until the first call.
 */
public final class BatchAlgebra {
  static {
    // One thread, so that sums keep their order and stream threads keep their cores.
    System.setProperty("org.nd4j.log.initialization", "false");
    Nd4j.getEnvironment().setMaxThreads(1);
    Nd4j.getEnvironment().setMaxMasterThreads(1);
    Nd4j.factory().blas().setMaxThreads(1);
  }

  private BatchAlgebra() {}

  /** Loads the native libraries now. It takes a second or two. */
  public static void load() {
    principalDirections(new double[][] {{1, 0}, {0, 1}}, 1);
  }

  /**
   * The directions in which some rows vary most, as orthonormal vectors, the leading one first.
   *
   * @param count at most the number of rows, and at most the number of columns
   */
  public static synchronized double[][] principalDirections(double[][] rows, int count) {
    int n = rows.length;
    int d = rows[0].length;
    try (INDArray data = Nd4j.create(rows);
        INDArray mean = data.mean(0);
        INDArray centred = data.subiRowVector(mean).dup('f');
        INDArray values = Nd4j.create(DataType.DOUBLE, Math.min(n, d));
        INDArray left = Nd4j.create(DataType.DOUBLE, new long[] {n, n}, 'f');
        INDArray right = Nd4j.create(DataType.DOUBLE, new long[] {d, d}, 'f')) {
      Nd4j.getBlasWrapper().lapack().gesvd(centred, values, left, right);
      double[][] directions = new double[count][d];
      for (int k = 0; k < count; k++) {
        for (int j = 0; j < d; j++) {
          directions[k][j] = right.getDouble(k, j);
        }
      }
      return directions;
    }
  }
}
