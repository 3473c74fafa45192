package io.ballast.app.metrics;

import java.util.Locale;

/** Each of Ballast's own metrics, declared once. */
public enum Metric {
  SAMPLES("Samples that were answered"),
  LABELS("Labels, by outcome"),
  SUSPECTS("Labels that a model did not believe"),
  REJECTED("Records that were rejected, by reason"),
  ALERTS("Alerts, by type"),
  SAMPLES_EXPIRED("Samples that stopped waiting without a label"),
  SNAPSHOTS("Snapshots that were published"),
  CHECKPOINTS("Checkpoints that were written"),
  MODEL_LOADS("Models that were loaded from the store"),
  MODELS_EXPIRED("Idle models that were deleted"),
  LATENCY("From a sample's timestamp to its answer, before the commit"),
  MODELS("Models on this instance"),
  MODELS_LOADED("Models on the heap"),
  MODELS_HEAP_BYTES("Estimated heap of the loaded models"),
  SAMPLES_WAITING("Samples that wait for a label"),
  UNPUBLISHED_SECONDS("Age of the oldest change that no snapshot shows"),
  MODEL_LEARNED("Labels that a model has learnt"),
  MODEL_QUALITY("A learner's recent quality, by measure, against the given or the true labels"),
  MODEL_NOISE_RATIO("A model's estimate of the share of wrong labels"),
  MODEL_TRIPLETS("Triplets that OCTG has made"),
  MODEL_MEMORY_FACTOR("MDOS-ELM's latest memory factor"),
  MODEL_MEMBER_WEIGHT("A member's share of the weight in a blend");

  private final String help;

  Metric(String help) {
    this.help = help;
  }

  String id() {
    return "ballast." + name().toLowerCase(Locale.ROOT).replace('_', '.');
  }

  String help() {
    return help;
  }
}
