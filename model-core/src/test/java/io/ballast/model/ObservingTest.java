package io.ballast.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ObservingTest {
  private static final Task TASK = Task.CLASSIFICATION;

  @Test
  void onlySemiSupervisedLearnersObserve() {
    assertThat(Subject.all().filter(subject -> subject.create().observes()).map(Subject::learner))
        .containsExactly("lapwr", "rs3elm");
    assertThat(Model.create(Map.of("model.learner", "knn", "model.shadows", "lapwr")).observes())
        .isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"lapwr", "rs3elm"})
  void aSampleWhoseLabelComesIsNotCountedTwice(String learner) {
    Model observed = new Subject(learner, TASK).create();
    Model direct = new Subject(learner, TASK).create();
    for (Example row : Example.stream(TASK, 60, 1)) {
      Sample sample = row.sample();
      observed.observe(
          Sample.builder()
              .add("2", sample.number(2))
              .add("1", sample.number(1))
              .add("0", sample.number(0))
              .build());
      observed.learn(sample, row.label());
      direct.learn(sample, row.label());
    }
    assertThat(observed.toBytes()).isEqualTo(direct.toBytes());
  }

  @ParameterizedTest
  @ValueSource(strings = {"lapwr", "rs3elm"})
  void samplesFromBeforeTheFirstLabelAreKeptAndUsed(String learner) {
    Model early = new Subject(learner, TASK).create();
    Model none = new Subject(learner, TASK).create();
    for (Example row : Example.stream(TASK, 100, 2)) {
      assertThat(early.observe(row.sample())).isTrue();
    }
    Model loaded = Model.fromBytes(early.toBytes());
    Stream.of(early, none, loaded)
        .forEach(model -> Example.teach(model, Example.stream(TASK, 10, 3)));
    Sample probe = Sample.of(400, 0, 0);
    assertThat(Example.answer(loaded, probe))
        .isEqualTo(Example.answer(early, probe))
        .isNotEqualTo(Example.answer(none, probe));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lapwr", "rs3elm"})
  void exactlyTheObservationsThatRefitCannotBeReplayed(String learner) {
    Model model = new Subject(learner, TASK).create();
    Example.teach(model, Example.stream(TASK, 30, 4));
    Sample probe = Sample.of(400, 0, 0);
    int refits = 0;
    for (Example row : Example.stream(TASK, 300, 5)) {
      String before = Example.answer(model, probe);
      boolean replayable = model.observe(row.sample());
      assertThat(Example.answer(model, probe).equals(before)).isEqualTo(replayable);
      refits += replayable ? 0 : 1;
    }
    assertThat(refits).isBetween(5, 12);
  }

  @Test
  void samplesThatWaitForAFirstLabelAreBounded() {
    Model model = new Subject("lapwr", TASK).create();
    IntStream.range(0, 500).forEach(i -> model.observe(Sample.of(new double[2000])));
    assertThat(model.toBytes().length).isLessThan(2_100_000);
  }
}
