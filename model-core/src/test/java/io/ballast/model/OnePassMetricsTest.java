package io.ballast.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ballast.settings.SettingsException;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What users see of the one-pass metric learners, beyond what every learner does. */
class OnePassMetricsTest {
  @ParameterizedTest
  @ValueSource(strings = {"robust-lodml", "robust-odml", "robust-losl", "robust-oasis"})
  void learnsWhichFeatureDecidesInAnyUnitsDespiteWrongLabels(String learner) {
    Trial.Source source =
        (row, random) -> {
          double[] x = random.doubles(16).toArray();
          double truth = (int) (2 * x[5]);
          Arrays.setAll(x, f -> x[f] * Math.pow(10, f - 8));
          return new Trial.Row(Sample.of(x), truth, truth).flipped(0.1, 2, random);
        };
    Model unlearning = Model.create(Map.of("model.learner", learner, "model.c", "0"));

    Trial trial = Trial.of(Trial.model(learner, Task.CLASSIFICATION), 3000, source);

    assertThat(trial.accuracy(1500, 3000))
        .isGreaterThan(Trial.of(unlearning, 3000, source).accuracy(1500, 3000) + 0.02);
  }

  @ParameterizedTest
  @ValueSource(strings = {"robust-odml", "robust-losl", "robust-oasis"})
  void refusesRegressionByNamingALearnerThatFits(String learner) {
    assertThatThrownBy(() -> Trial.model(learner, Task.REGRESSION))
        .isInstanceOf(SettingsException.class)
        .hasMessageContainingAll(learner + " does not do regression", "auto", "knn");
  }

  @ParameterizedTest
  @ValueSource(strings = {"robust-odml", "robust-oasis"})
  void aFullMatrixRefusesTooManyFeaturesByNamingALearnerThatFits(String learner) {
    Model model = Trial.model(learner, Task.CLASSIFICATION);
    model.learn(Sample.of(new double[200]), Label.of("a"));

    assertThatThrownBy(() -> model.learn(Sample.of(new double[201]), Label.of("b")))
        .isInstanceOf(InvalidSampleException.class)
        .hasMessageContainingAll(learner, "limit of 200", "robust-lodml");
  }
}
