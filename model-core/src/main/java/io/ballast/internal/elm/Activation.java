package io.ballast.internal.elm;

/** A hidden node's response. */
public enum Activation {
  SIGMOID,
  SINE,
  RBF,
  HARD_LIMIT
}
