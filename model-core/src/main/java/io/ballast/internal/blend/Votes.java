package io.ballast.internal.blend;

import io.ballast.internal.memory.Memory;

/** The members' votes on one row. A vote is each class's share, or a number. */
final class Votes {
  private final boolean regression;

  /** By output, then vote. */
  private final double[][] table;

  private int open;
  private double weight;

  Votes(Memory memory, int count) {
    regression = memory.isRegression();
    table = new double[memory.outputs()][count];
  }

  /** Adds a row's target to the vote that is open. */
  void count(double target, double say) {
    weight += say;
    if (regression) {
      table[0][open] += say * target;
    } else {
      table[(int) target][open] += say;
    }
  }

  /** Closes the open vote. With nothing counted, it repeats the one before. */
  void close() {
    double scale = 1 / weight;
    for (double[] output : table) {
      output[open] = weight > 0 ? output[open] * scale : open > 0 ? output[open - 1] : 0;
    }
    weight = 0;
    open++;
  }

  /** Casts a whole vote. */
  void cast(double[] scores) {
    for (int output = 0; output < scores.length; output++) {
      table[output][open] = scores[output];
    }
    open++;
  }

  /** By output, then vote. */
  double[][] table() {
    return table;
  }
}
