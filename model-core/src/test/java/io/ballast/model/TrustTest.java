package io.ballast.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Trust, the noise rate, calibration and intervals, around learners of every family. */
class TrustTest {
  private static double calibrationError(Trial trial, int from) {
    double[] gaps = new double[10];
    for (int i = from; i < trial.rows().size(); i++) {
      double top = Collections.max(trial.predictions().get(i).probabilities().values());
      gaps[Math.min(9, (int) (10 * top))] +=
          top - (trial.answer(i) == trial.rows().get(i).truth() ? 1 : 0);
    }
    return DoubleStream.of(gaps).map(Math::abs).sum() / (trial.rows().size() - from);
  }

  private static double[] trusts(Trial trial, boolean right) {
    return IntStream.range(0, trial.rows().size())
        .filter(i -> (trial.rows().get(i).label() == trial.rows().get(i).truth()) == right)
        .mapToDouble(i -> trial.verdicts().get(i).trust())
        .toArray();
  }

  private static double coverage(Trial trial) {
    return trial.model().quality().get(0).truth().get(Measure.COVERAGE).orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "auto,0",
    "auto,0.2",
    "auto,0.4",
    "knn,0",
    "knn,0.2",
    "os-elm,0",
    "os-elm,0.2",
    "robust-lodml,0.4"
  })
  void findsWrongLabelsAndStaysCalibrated(String learner, double flips) {
    Trial trial =
        Trial.of(
            Trial.model(learner, Task.CLASSIFICATION),
            5000,
            (i, random) -> Trial.cloud(6, random).flipped(flips, 6, random));
    assertThat(trial.noiseRate()).isCloseTo(flips, within(0.03));
    assertThat(calibrationError(trial, 1000)).isLessThan(flips == 0 ? 0.03 : 0.05);
    assertThat(trial.alerts()).isEmpty();
    if (flips > 0) {
      assertThat(Trial.auc(trusts(trial, true), trusts(trial, false))).isGreaterThan(0.97);
    }
  }

  @ParameterizedTest
  @CsvSource({"auto,0.9,0", "auto,0.9,0.1", "auto,0.7,0.1", "ro-elm,0.9,0.1", "knn,0.9,0.1"})
  void intervalsHoldTheCleanTargets(String learner, double level, double outliers) {
    Model model =
        Model.create(
            Map.of(
                "model.learner",
                learner,
                "model.task",
                "regression",
                "model.coverage",
                "" + level));
    Trial trial =
        Trial.of(model, 4000, (i, random) -> Trial.friedman(random).outlying(outliers, random));
    assertThat(coverage(trial)).isCloseTo(level, within(0.02));
    assertThat(trial.noiseRate()).isCloseTo(outliers, within(0.03));
    Interval last = trial.predictions().get(3999).interval().orElseThrow();
    assertThat(last.high() - last.low()).isLessThan(5 * trial.rmse(3000, 4000));
  }

  @Test
  void aLongTailIsNotTakenForOutliers() {
    Trial.Source prices =
        (i, random) -> {
          double[] x = random.doubles(3).toArray();
          double price = Math.exp(2 * x[0] + x[1] + 0.7 * random.nextGaussian());
          return new Trial.Row(Sample.of(x), price, price);
        };
    Trial trial = Trial.of(Trial.model("auto", Task.REGRESSION), 5000, prices);
    assertThat(trial.noiseRate()).isLessThan(0.025);
    assertThat(coverage(trial)).isBetween(0.88, 0.92);
  }

  @ParameterizedTest
  @CsvSource({"auto,0", "auto,0.05", "knn,0"})
  void aRareClassIsNotWrittenOff(String learner, double flips) {
    Trial.Source source =
        (i, random) -> {
          int truth = random.nextDouble() < 0.02 ? 1 : 0;
          double[] x =
              DoubleStream.generate(() -> random.nextGaussian() + 2 * truth).limit(3).toArray();
          return new Trial.Row(Sample.of(x), truth, truth).flipped(flips, 2, random);
        };
    Trial trial = Trial.of(Trial.model(learner, Task.CLASSIFICATION), 8000, source);
    Trial credulous =
        Trial.of(
            Model.create(Map.of("model.learner", learner, "model.trust", "false")), 8000, source);
    IntPredicate rightlyRare =
        i -> trial.rows().get(i).truth() == 1 && trial.rows().get(i).label() == 1;
    assertThat(trial.share(0, 8000, rightlyRare.and(i -> trial.verdicts().get(i).suspect())))
        .isLessThan(trial.share(0, 8000, rightlyRare) / 10);
    // Under flips the two models part ways, and four of some 160 rare rows may differ by luck.
    assertThat(recall(trial))
        .isGreaterThan(0.4)
        .isGreaterThanOrEqualTo(recall(credulous) - (flips == 0 ? 0 : 0.025));
  }

  private static double recall(Trial trial) {
    return Objects.requireNonNull(trial.model().quality().get(0).truth().recall().get("1"));
  }
}
