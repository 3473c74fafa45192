package io.ballast.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** A labelled row of an easy problem, whose three features have very different units. */
record Example(Sample sample, Label label) {
  /** The deviation of the regression's targets. */
  static final double DEVIATION = 32;

  /** The row at a point of the unit cube. The third coordinate means nothing. */
  static Example at(Task task, double a, double b, double c) {
    double level = a + 0.3 * (b - 0.5);
    Label label =
        task == Task.REGRESSION
            ? Label.of(-500 + 80 * level + 40 * level * level * level)
            : Label.of(level < 0.35 ? "low" : level < 0.65 ? "mid" : "high");
    return new Example(Sample.of(1000 * a, 0.001 * b, 7 * c), label);
  }

  static List<Example> stream(Task task, int rows, long seed) {
    Random random = new Random(seed);
    return Stream.generate(
            () -> at(task, random.nextDouble(), random.nextDouble(), random.nextDouble()))
        .limit(rows)
        .toList();
  }

  /** The same rows, of which every tenth has a wrong label. */
  static List<Example> noisy(Task task, int rows, long seed) {
    List<Example> all = new ArrayList<>(stream(task, rows, seed));
    for (int i = 7; i < rows; i += 10) {
      Label wrong =
          task == Task.REGRESSION
              ? Label.of(i % 20 == 7 ? -200.0 : -700.0)
              : all.get(i - 1).label();
      all.set(i, new Example(all.get(i).sample(), wrong));
    }
    return all;
  }

  static void teach(Model model, List<Example> examples) {
    examples.forEach(example -> model.learn(example.sample(), example.label()));
  }

  /** Everything that a user sees of a prediction, to the last bit. */
  static String answer(Model model, Sample sample) {
    Prediction prediction = model.predict(sample);
    return prediction + " " + prediction.probabilities() + " " + prediction.interval();
  }

  /** The share of wrong classes, or the RMSE as a share of the targets' deviation. */
  static double error(Model model, List<Example> examples) {
    double sum = 0;
    for (Example example : examples) {
      Label answer = model.predict(example.sample()).value().orElseThrow();
      if (model.task() == Task.REGRESSION) {
        sum +=
            Math.pow(
                (answer.number().orElseThrow() - example.label().number().orElseThrow())
                    / DEVIATION,
                2);
      } else if (!answer.equals(example.label())) {
        sum++;
      }
    }
    return model.task() == Task.REGRESSION
        ? Math.sqrt(sum / examples.size())
        : sum / examples.size();
  }
}
