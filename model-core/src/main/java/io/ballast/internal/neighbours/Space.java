package io.ballast.internal.neighbours;

import io.ballast.internal.bytes.ByteReader;
import io.ballast.internal.bytes.ByteWriter;
import io.ballast.internal.bytes.Stateful;
import io.ballast.internal.memory.Memory;
import io.ballast.internal.numerics.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Points stored by column, so that the distances to all of them are a few vectorised passes. They
 * are either the memory's scaled rows, or those rows under a linear map.
 */
public final class Space implements Stateful {
  /** Slots that are measured together, so that their sums stay in the fastest cache. */
  private static final int BLOCK = 2048;

  private final Memory memory;

  /** By feature, then coordinate; null for the scaled rows as they are. */
  private float @Nullable [][] map;

  private float[][] coordinates = new float[0][];
  private float[] distances = new float[0];

  /** By coordinate, what its squared gap is multiplied by; empty if all count the same. */
  private float[] weights = new float[0];

  public Space(Memory memory) {
    this.memory = memory;
  }

  /** Moves every remembered row under a new map, given by feature and then coordinate. */
  public void remap(float[][] newMap) {
    map = newMap;
    int rank = newMap.length == 0 ? 0 : newMap[0].length;
    if (coordinates.length != rank) {
      coordinates = new float[rank][0];
    }
    for (int c = 0; c < rank; c++) {
      coordinates[c] = Vectors.atLeast(coordinates[c], memory.slots());
      Arrays.fill(coordinates[c], 0);
      for (int f = 0; f < newMap.length; f++) {
        Vectors.addScaled(coordinates[c], newMap[f][c], memory.column(f), memory.size());
      }
    }
  }

  /** Weighs each coordinate's squared gap in later searches. The weights are not saved. */
  public void weigh(float[] byCoordinate) {
    weights = byCoordinate;
  }

  /** The length of a point. */
  public int rank() {
    return map == null ? memory.dimension() : coordinates.length;
  }

  /** A scaled row's place in this space, to the same bits as {@link #remap} gives. */
  public float[] project(float[] x) {
    if (map == null) {
      return x;
    }
    float[] point = new float[coordinates.length];
    for (int f = 0; f < x.length; f++) {
      Vectors.addScaled(point, x[f], map[f], point.length);
    }
    return point;
  }

  /** Takes in the row that the memory has just gained, and gives its place. */
  public float[] add(long row, float[] x) {
    float[] point = project(x);
    int slot = memory.slot(row);
    for (int c = 0; c < coordinates.length; c++) {
      coordinates[c] = Vectors.atLeast(coordinates[c], memory.slots());
      coordinates[c][slot] = point[c];
    }
    return point;
  }

  /**
   * Offers the slots of the rows in [first, end), newest first, by their distance from a point.
   *
   * @param voters if given, rows that do not vote are passed over
   */
  public void search(
      float[] point, long first, long end, @Nullable Voters voters, Nearest nearest) {
    distances = Vectors.atLeast(distances, memory.slots());
    for (long next = end; next > first; ) {
      int to = memory.slot(next - 1) + 1;
      int from = (int) Math.max(0, to - Math.min(BLOCK, next - first));
      if (voters == null) {
        Arrays.fill(distances, from, to, 0);
      } else {
        System.arraycopy(voters.handicaps(), from, distances, from, to - from);
      }
      for (int c = 0; c < point.length; c++) {
        if (weights.length == 0) {
          Vectors.addSquaredGap(distances, column(c), point[c], from, to);
        } else if (weights[c] > 0) {
          addWeightedGap(distances, column(c), point[c], weights[c], from, to);
        }
      }
      float bound = nearest.bound();
      for (int slot = to - 1; slot >= from; slot--) {
        if (distances[slot] < bound) {
          nearest.offer(slot, distances[slot]);
          bound = nearest.bound();
        }
      }
      next -= to - from;
    }
  }

  /** Offers the first so many of some slots, by their distance from a point. */
  public void search(float[] point, int[] slots, int count, Nearest nearest) {
    distances = Vectors.atLeast(distances, count);
    float[] sums = distances;
    Arrays.fill(sums, 0, count, 0);
    for (int c = 0; c < point.length; c++) {
      float weight = weights.length == 0 ? 1 : weights[c];
      float[] column = column(c);
      float own = point[c];
      for (int i = 0, end = weight > 0 ? count : 0; i < end; i++) {
        float gap = column[slots[i]] - own;
        sums[i] += weight * gap * gap;
      }
    }
    for (int i = 0; i < count; i++) {
      nearest.offer(slots[i], sums[i]);
    }
  }

  private float[] column(int coordinate) {
    return map == null ? memory.column(coordinate) : coordinates[coordinate];
  }

  private static void addWeightedGap(
      float[] y, float[] x, float q, float weight, int from, int to) {
    for (int j = from; j < to; j++) {
      float gap = x[j] - q;
      y[j] += weight * gap * gap;
    }
  }

  @Override
  public void write(ByteWriter out) {
    out.writeBoolean(map != null);
    if (map != null) {
      out.writeFloatMatrix(map);
    }
  }

  @Override
  public void read(ByteReader in) {
    if (in.readBoolean()) {
      remap(in.readFloatMatrix());
    }
  }
}
