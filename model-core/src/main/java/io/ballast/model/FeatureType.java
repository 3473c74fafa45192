package io.ballast.model;

/** How a model reads a feature. Later releases may add types. */
public enum FeatureType {
  /** Booleans are numbers too. */
  NUMBER,
  CATEGORY,
  /** Free text, read by its words. */
  TEXT,
  /** Read as its hour and its weekday. */
  TIMESTAMP,
  /** Declared so, or text that has never repeated, such as an id. */
  UNUSED
}
