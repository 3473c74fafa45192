package io.ballast.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AlertTest {
  private static final int CHANGE = 2500;

  private static Trial run(String learner, Task task, Trial.Source source) {
    return Trial.of(Trial.model(learner, task), CHANGE + 1500, source);
  }

  private static void assertOneDrift(Trial trial) {
    assertThat(trial.alertKinds()).containsExactly(Alert.Kind.DRIFT, Alert.Kind.RECOVERY);
    assertThat(trial.alerts().get(0).learned()).isBetween((long) CHANGE, CHANGE + 300L);
    assertThat(trial.alerts().get(0).since()).isCloseTo(CHANGE, within(60L));
  }

  @ParameterizedTest
  @CsvSource({"auto,2,0", "auto,2,0.2", "auto,6,0.2", "robust-lodml,6,0.2", "fos-elm,2,0.1"})
  void rotatedClassesAreOneDrift(String learner, int classes, double flips) {
    Trial.Source source =
        (i, random) -> {
          Trial.Row row = Trial.cloud(classes, random);
          return row.relabelled((row.truth() + (i < CHANGE ? 0 : 1)) % classes)
              .flipped(flips, classes, random);
        };
    assertOneDrift(
        Trial.of(
            Trial.model(learner, Task.CLASSIFICATION),
            CHANGE + (learner.equals("auto") ? 1500 : 4000),
            source));
  }

  @Test
  void twoSwappedClassesAmongManyAreADriftAndAreNamed() {
    Trial.Source source =
        (i, random) -> {
          Trial.Row row = Trial.cloud(8, random);
          return row.relabelled(i >= CHANGE && row.truth() < 2 ? 1 - row.truth() : row.truth())
              .flipped(0.2, 8, random);
        };
    Trial trial = run("auto", Task.CLASSIFICATION, source);
    assertOneDrift(trial);
    assertThat(trial.alerts().get(0).classes()).containsAnyOf("0", "1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "mdos-elm"})
  void aShiftedTargetIsADrift(String learner) {
    Trial.Source source =
        (i, random) -> {
          Trial.Row row = Trial.friedman(random);
          return row.relabelled(row.truth() + (i < CHANGE ? 0 : 50));
        };
    assertOneDrift(run(learner, Task.REGRESSION, source));
  }

  @ParameterizedTest
  @CsvSource({
    "auto,2,0.05,0.3",
    "auto,6,0.05,0.3",
    "auto,6,0.3,0.05",
    "auto,2,0.3,0.05",
    "knn,6,0.05,0.3",
    "os-elm,2,0.05,0.3"
  })
  void aChangeInFlipsIsNoise(String learner, int classes, double before, double after) {
    Trial trial =
        run(
            learner,
            Task.CLASSIFICATION,
            (i, random) ->
                Trial.cloud(classes, random).flipped(i < CHANGE ? before : after, classes, random));
    assertThat(trial.alertKinds()).containsExactly(Alert.Kind.NOISE);
    Alert alert = trial.alerts().get(0);
    assertThat(alert.missesNow() - alert.missesBefore()).isCloseTo(after - before, within(0.1));
    assertThat(trial.noiseRate()).isCloseTo(after, within(0.06));
    assertThat(trial.accuracy(CHANGE, CHANGE + 1500)).isGreaterThan(0.92);
  }

  @Test
  void flipsTowardsOneClassAreNoDrift() {
    Trial.Source source =
        (i, random) -> {
          Trial.Row row = Trial.cloud(6, random);
          return i >= CHANGE && random.nextDouble() < 0.3 ? row.given((row.truth() + 1) % 6) : row;
        };
    assertThat(run("auto", Task.CLASSIFICATION, source).alertKinds())
        .containsExactly(Alert.Kind.NOISE);
  }

  @Test
  void moreOutliersAreNoise() {
    Trial trial =
        run(
            "auto",
            Task.REGRESSION,
            (i, random) -> Trial.friedman(random).outlying(i < CHANGE ? 0.05 : 0.3, random));
    assertThat(trial.alertKinds()).containsExactly(Alert.Kind.NOISE);
    assertThat(trial.rmse(CHANGE, CHANGE + 1500))
        .isLessThan(1.2 * trial.rmse(CHANGE - 1000, CHANGE));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.2})
  void aSteadyStreamIsQuiet(double flips) {
    Model model = Model.create(Map.of("model.learner", "knn", "model.memory", "1000"));
    assertThat(
            Trial.of(
                    model, 100_000, (i, random) -> Trial.cloud(3, random).flipped(flips, 3, random))
                .alerts())
        .hasSizeLessThanOrEqualTo(1);
  }
}
