package io.ballast.app.metrics;

import static java.util.Objects.requireNonNull;

import io.ballast.app.message.Reason;
import io.ballast.model.Alert;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;

/** What the stream threads count. Work that is done again after a crash is counted again. */
public final class Meters {
  /** What became of a label that was not rejected. */
  public enum LabelOutcome {
    LEARNED,
    REPEATED,
    /** Its model was paused. */
    SKIPPED
  }

  private final Map<Metric, Counter> plain = new EnumMap<>(Metric.class);
  private final Map<Enum<?>, Counter> tagged = new HashMap<>();
  private final Counter failureAlerts;
  private final Timer latency;

  /** Registers every counter, so that each is served from the start. */
  public Meters(MeterRegistry registry) {
    for (Metric metric :
        List.of(
            Metric.SAMPLES,
            Metric.SUSPECTS,
            Metric.SAMPLES_EXPIRED,
            Metric.SNAPSHOTS,
            Metric.CHECKPOINTS,
            Metric.MODEL_LOADS,
            Metric.MODELS_EXPIRED)) {
      plain.put(metric, counter(metric).register(registry));
    }
    register(registry, Metric.LABELS, "outcome", LabelOutcome.values());
    register(registry, Metric.REJECTED, "reason", Reason.values());
    register(registry, Metric.ALERTS, "type", Alert.Kind.values());
    failureAlerts = counter(Metric.ALERTS).tag("type", "failure").register(registry);
    latency =
        Timer.builder(Metric.LATENCY.id())
            .description(Metric.LATENCY.help())
            .serviceLevelObjectives(
                LongStream.of(5, 10, 25, 50, 100, 250, 500, 1000, 2500, 10_000, 60_000)
                    .mapToObj(Duration::ofMillis)
                    .toArray(Duration[]::new))
            .register(registry);
  }

  private void register(MeterRegistry registry, Metric metric, String tag, Enum<?>[] values) {
    for (Enum<?> value : values) {
      tagged.put(
          value,
          counter(metric).tag(tag, value.name().toLowerCase(Locale.ROOT)).register(registry));
    }
  }

  private static Counter.Builder counter(Metric metric) {
    return Counter.builder(metric.id()).description(metric.help());
  }

  /** Adds one to a counter that has no labels. */
  public void count(Metric metric) {
    requireNonNull(plain.get(metric)).increment();
  }

  public void count(LabelOutcome outcome) {
    requireNonNull(tagged.get(outcome)).increment();
  }

  public void count(Alert.Kind kind) {
    requireNonNull(tagged.get(kind)).increment();
  }

  public void count(Reason reason) {
    requireNonNull(tagged.get(reason)).increment();
    if (reason == Reason.MODEL_FAILURE) {
      failureAlerts.increment();
    }
  }

  public void answered(long latencyMillis) {
    count(Metric.SAMPLES);
    latency.record(Math.max(0, latencyMillis), TimeUnit.MILLISECONDS);
  }
}
