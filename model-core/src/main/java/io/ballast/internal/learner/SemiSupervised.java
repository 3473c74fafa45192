package io.ballast.internal.learner;

/** A learner that also learns from samples without a label. */
public interface SemiSupervised extends Learner {
  /**
   * Takes in an unlabelled sample, perhaps before the first lesson.
   *
   * @param key the same for samples with the same features
   * @param features raw and by slot, since the scales may change; it is kept
   */
  void observe(long key, double[] features);

  /** Hears, just before its lesson, that a sample which it may have observed has got a label. */
  void labelled(long key);
}
