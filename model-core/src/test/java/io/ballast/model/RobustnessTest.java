package io.ballast.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.ballast.settings.Settings;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The reasons for which the robust learners exist, at their defaults. */
class RobustnessTest {
  private static double friedman(double[] x) {
    return 10 * Math.sin(Math.PI * x[0] * x[1])
        + 20 * Math.pow(x[2] - 0.5, 2)
        + 10 * x[3]
        + 5 * x[4];
  }

  static Stream<Arguments> functions() {
    return Stream.of(
        Arguments.of(1, 1e-3, (ToDoubleFunction<double[]>) x -> 7 * Math.sin(6 * x[0])),
        Arguments.of(
            2, 1e6, (ToDoubleFunction<double[]>) x -> 10 * Math.sin(3 * x[0]) + 12 * x[1] * x[1]),
        Arguments.of(10, 1, (ToDoubleFunction<double[]>) RobustnessTest::friedman));
  }

  /** The RMSE from a row on. Each function has a deviation near 5. */
  private static double rmse(
      String learner, int inputs, double unit, ToDoubleFunction<double[]> f, boolean negated) {
    Model model = new Subject(learner, Task.REGRESSION).create();
    Random random = new Random(inputs);
    double squares = 0;
    int first = negated ? 5400 : 1;
    for (int i = 0; i < 6000; i++) {
      double[] x = random.doubles(inputs).toArray();
      double truth = (negated && i >= 5000 ? -1 : 1) * f.applyAsDouble(x);
      double outlier =
          !negated && random.nextInt(10) == 0
              ? (random.nextBoolean() ? 5 : -5) * random.nextDouble(5, 10)
              : 0;
      Sample sample = Sample.of(DoubleStream.of(x).map(value -> 50 + value / unit).toArray());
      Prediction prediction = model.predict(sample);
      model.learn(
          sample, Label.of(unit * (truth + 0.25 * random.nextGaussian() + outlier)), prediction);
      if (i >= first) {
        squares +=
            Math.pow(prediction.value().orElseThrow().number().orElseThrow() / unit - truth, 2);
      }
    }
    return Math.sqrt(squares / (6000 - first));
  }

  @ParameterizedTest
  @MethodSource("functions")
  void roElmResistsOutliers(int inputs, double unit, ToDoubleFunction<double[]> f) {
    assertThat(rmse("ro-elm", inputs, unit, f, false))
        .isLessThan(0.7 * rmse("os-elm", inputs, unit, f, false));
  }

  @ParameterizedTest
  @MethodSource("functions")
  void mdosElmFollowsANegatedFunction(int inputs, double unit, ToDoubleFunction<double[]> f) {
    assertThat(rmse("mdos-elm", inputs, unit, f, true))
        .isLessThan(0.2 * rmse("os-elm", inputs, unit, f, true));
  }

  /** The final error on unspoilt rows, after 1,500 rows and then 3,000 that have changed. */
  private static double finalError(
      String description, Function<Example, Example> spoil, Function<Example, Example> change) {
    String[] words = description.split("[ =]");
    Settings settings = new Subject(words[0], Task.REGRESSION).settings();
    for (int i = 1; i < words.length; i += 2) {
      settings = settings.with("model." + words[i], words[i + 1]);
    }
    Model model = Model.create(settings);
    Example.teach(model, Example.stream(Task.REGRESSION, 1500, 1).stream().map(spoil).toList());
    Example.teach(
        model, Example.stream(Task.REGRESSION, 3000, 2).stream().map(spoil).map(change).toList());
    return Example.error(
        model, Example.stream(Task.REGRESSION, 300, 3).stream().map(change).toList());
  }

  private static Example shifted(Example row, double deviations) {
    return new Example(
        row.sample(),
        Label.of(row.label().number().orElseThrow() + deviations * Example.DEVIATION));
  }

  @ParameterizedTest
  @CsvSource({
    "laplace-elm,0.4",
    "laplace-elm fit=recursive,0.4",
    "laplace-elm loss=welsch,0.4",
    "c-bls,0.3",
    "kernel-elm,0.02",
    "kernel-elm dictionary=fixed-budget budget=60,0.02"
  })
  void grossOutliersAreIgnored(String learner, double share) {
    Random random = new Random(4);
    UnaryOperator<Example> spoil =
        row ->
            random.nextDouble() < share
                ? shifted(row, (random.nextBoolean() ? 1 : -1) * random.nextDouble(5, 10))
                : row;
    assertThat(finalError(learner, spoil, row -> row)).isLessThan(0.1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "laplace-elm",
        "laplace-elm fit=recursive forgetting=0.998",
        "c-bls forgetting=0.998",
        "kalman-elm",
        "kernel-elm forgetting=0.998"
      })
  void aShiftOfTheTargetIsNotLockedOutAsOutliers(String learner) {
    assertThat(finalError(learner, row -> row, row -> shifted(row, 6))).isLessThan(0.15);
  }

  /** Two clouds in 20 dimensions, which a metric that believes wrong labels merges. */
  @Test
  void wrongLabelsDoNotCollapseTheMetric() {
    Model model = Model.create(Map.of("model.learner", "robust-lodml", "model.shadows", "knn"));
    Random random = new Random(1);
    for (int i = 0; i < 8000; i++) {
      boolean truth = random.nextBoolean();
      Sample sample =
          Sample.of(
              DoubleStream.generate(() -> random.nextGaussian() + (truth ? 0.45 : -0.45))
                  .limit(20)
                  .toArray());
      Prediction prediction = model.predict(sample);
      model.learn(sample, Label.of(truth ^ random.nextInt(5) == 0), prediction);
      model.audit(prediction, Label.of(truth));
    }
    double[] accuracies =
        model.quality().stream()
            .mapToDouble(quality -> quality.recentTruth().get(Measure.ACCURACY).orElseThrow())
            .toArray();
    assertThat(accuracies[0]).isGreaterThan(0.94).isGreaterThan(accuracies[1]);
  }
}
