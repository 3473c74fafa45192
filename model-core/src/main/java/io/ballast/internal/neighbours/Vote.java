package io.ballast.internal.neighbours;

/** How much a neighbour counts for its nearness. */
public enum Vote {
  /** By its rank to the power -1.5. */
  RANK,
  EQUAL;

  /** The say of the neighbour of a rank, from 0. */
  public double say(int rank) {
    return this == EQUAL ? 1 : 1 / ((rank + 1) * Math.sqrt(rank + 1));
  }
}
