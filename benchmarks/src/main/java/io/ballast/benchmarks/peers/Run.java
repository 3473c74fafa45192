package io.ballast.benchmarks.peers;

import io.ballast.model.Alert;
import io.ballast.model.Label;
import io.ballast.model.Model;
import io.ballast.model.Prediction;
import io.ballast.model.Quality;
import io.ballast.model.Verdict;
import io.ballast.settings.Settings;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.ranking.NaturalRanking;

/** A model's test-then-train run over a stream, with what it said of each row. */
final class Run {
  private final Rows rows;
  private final Model model;
  private final double[] answers;
  private final double[] confidences;
  private final Verdict[] verdicts;

  /** Runs the default learner, or what some settings make of it. */
  Run(Rows rows, Map<String, String> settings) {
    this.rows = rows;
    model = model(rows, settings);
    answers = new double[rows.size()];
    confidences = new double[rows.size()];
    verdicts = new Verdict[rows.size()];
    for (int row = 0; row < rows.size(); row++) {
      Prediction prediction = model.predict(rows.samples().get(row));
      answers[row] =
          prediction.value().map(label -> label.number().orElseThrow()).orElse(Double.NaN);
      confidences[row] = prediction.probabilities().values().stream().reduce(0.0, Math::max);
      verdicts[row] =
          model.learn(rows.samples().get(row), Label.of(rows.labels()[row]), prediction);
      model.audit(prediction, Label.of(rows.truths()[row]));
    }
  }

  Run(Rows rows) {
    this(rows, Map.of());
  }

  static Model model(Rows rows, Map<String, String> settings) {
    return Model.create(
        Settings.of(settings)
            .with("model.task", rows.isRegression() ? "regression" : "classification"));
  }

  double score() {
    return score(0, rows.size());
  }

  double score(int from, int to) {
    return rows.score(answers, from, to);
  }

  Quality quality() {
    return model.quality().get(0);
  }

  List<Alert> alerts() {
    return Stream.of(verdicts).flatMap(verdict -> verdict.alert().stream()).toList();
  }

  /** Among some rows, the share whose labels were suspects. */
  double suspects(IntPredicate among) {
    return IntStream.range(0, rows.size())
        .filter(among)
        .map(row -> verdicts[row].suspect() ? 1 : 0)
        .average()
        .orElse(0);
  }

  boolean isRight(int row) {
    return rows.labels()[row] == rows.truths()[row];
  }

  /** The chance that a right label has more trust than a wrong one, from the sum of their ranks. */
  double trustAuc() {
    double[] ranks =
        new NaturalRanking().rank(Stream.of(verdicts).mapToDouble(Verdict::trust).toArray());
    DoubleSummaryStatistics right =
        IntStream.range(0, ranks.length)
            .filter(this::isRight)
            .mapToDouble(row -> ranks[row])
            .summaryStatistics();
    double count = (double) right.getCount();
    return (right.getAverage() - (count + 1) / 2) / (ranks.length - count);
  }

  /** Over ten bins of the top class's probability, against the true classes. */
  double calibrationError(int from) {
    double[] gaps = new double[10];
    for (int row = from; row < rows.size(); row++) {
      gaps[Math.min(9, (int) (10 * confidences[row]))] +=
          confidences[row] - (answers[row] == rows.truths()[row] ? 1 : 0);
    }
    return DoubleStream.of(gaps).map(Math::abs).sum() / (rows.size() - from);
  }
}
