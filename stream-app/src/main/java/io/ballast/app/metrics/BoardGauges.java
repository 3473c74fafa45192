package io.ballast.app.metrics;

import io.ballast.app.status.Board;
import io.ballast.app.status.Detail;
import io.ballast.app.status.LearnerScores;
import io.ballast.app.status.Load;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gauges of what the {@link Board} shows. Only its watched models get any, so their number is
 * bounded.
 */
public final class BoardGauges {
  private final MeterRegistry registry;
  private final Board board;
  private final Map<Metric, MultiGauge> byModel = new EnumMap<>(Metric.class);

  public BoardGauges(MeterRegistry registry, Board board) {
    this.registry = registry;
    this.board = board;
    gauge(Metric.MODELS, load -> (double) load.models());
    gauge(Metric.MODELS_LOADED, load -> (double) load.loaded());
    gauge(Metric.MODELS_HEAP_BYTES, load -> (double) load.heapBytes());
    gauge(Metric.SAMPLES_WAITING, load -> (double) load.waiting());
    gauge(Metric.UNPUBLISHED_SECONDS, load -> (double) load.unpublishedMillis() / 1000);
  }

  private void gauge(Metric metric, ToDoubleFunction<Load> figure) {
    Gauge.builder(metric.id(), () -> figure.applyAsDouble(board.load()))
        .description(metric.help())
        .register(registry);
  }

  /** Brings the gauges of the models up to date, and drops those of models that have gone. */
  public synchronized void refresh() {
    List<Detail> models = board.watched();
    set(Metric.MODEL_LEARNED, models, (model, tags) -> row(tags, model.summary().learned()));
    set(Metric.MODEL_NOISE_RATIO, models, (model, tags) -> row(tags, model.summary().noiseRate()));
    set(Metric.MODEL_TRIPLETS, models, (model, tags) -> row(tags, model.triplets()));
    set(Metric.MODEL_MEMORY_FACTOR, models, (model, tags) -> row(tags, model.memoryFactor()));
    set(Metric.MODEL_MEMBER_WEIGHT, models, (model, tags) -> rows(tags, "member", model.members()));
    set(
        Metric.MODEL_QUALITY,
        models,
        (model, tags) -> model.quality().stream().flatMap(scores -> quality(tags, scores)));
  }

  private void set(
      Metric metric,
      List<Detail> models,
      BiFunction<Detail, Tags, Stream<MultiGauge.Row<?>>> rows) {
    byModel
        .computeIfAbsent(
            metric, key -> MultiGauge.builder(key.id()).description(key.help()).register(registry))
        .register(
            models.stream()
                .flatMap(model -> rows.apply(model, Tags.of("model", model.summary().model())))
                .toList(),
            true);
  }

  private static Stream<MultiGauge.Row<?>> quality(Tags tags, LearnerScores scores) {
    Tags learner = tags.and("learner", scores.learner());
    return Stream.concat(
        rows(learner.and("against", "given"), "measure", scores.recentGiven().figures()),
        rows(learner.and("against", "truth"), "measure", scores.recentTruth().figures()));
  }

  private static Stream<MultiGauge.Row<?>> rows(
      Tags tags, String tag, Map<String, Double> figures) {
    return figures.entrySet().stream()
        .flatMap(figure -> row(tags.and(tag, figure.getKey()), figure.getValue()));
  }

  private static Stream<MultiGauge.Row<?>> row(Tags tags, @Nullable Number figure) {
    return figure == null ? Stream.empty() : Stream.of(MultiGauge.Row.of(tags, figure));
  }
}
