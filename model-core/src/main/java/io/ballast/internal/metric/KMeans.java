package io.ballast.internal.metric;

import io.ballast.internal.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Lloyd's k-means, from centres that are spread evenly through the rows. */
final class KMeans {
  private static final int ROUNDS = 10;

  private KMeans() {}

  /** A centre and the number of its rows. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Cluster(float[] centre, int size) {}

  /** At most k clusters, none of them empty. */
  static List<Cluster> of(List<float[]> rows, int k) {
    List<Cluster> clusters =
        IntStream.range(0, k).mapToObj(c -> new Cluster(rows.get(c * rows.size() / k), 1)).toList();
    for (int round = 0; round < ROUNDS; round++) {
      clusters = improve(rows, clusters);
    }
    return clusters;
  }

  private static List<Cluster> improve(List<float[]> rows, List<Cluster> clusters) {
    int features = rows.get(0).length;
    float[][] sums = new float[clusters.size()][features];
    int[] sizes = new int[clusters.size()];
    for (float[] row : rows) {
      int nearest = 0;
      float least = Float.POSITIVE_INFINITY;
      for (int c = 0; c < sizes.length; c++) {
        float distance = Vectors.squaredDistance(row, clusters.get(c).centre());
        if (distance < least) {
          least = distance;
          nearest = c;
        }
      }
      Vectors.addScaled(sums[nearest], 1, row, features);
      sizes[nearest]++;
    }
    List<Cluster> improved = new ArrayList<>();
    for (int c = 0; c < sizes.length; c++) {
      if (sizes[c] > 0) {
        float[] mean = new float[features];
        Vectors.addScaled(mean, 1f / sizes[c], sums[c], features);
        improved.add(new Cluster(mean, sizes[c]));
      }
    }
    return improved;
  }
}
