package io.ballast.model;

/** What a model answers with. */
public enum Task {
  /** A class. */
  CLASSIFICATION,
  /** A number. */
  REGRESSION
}
