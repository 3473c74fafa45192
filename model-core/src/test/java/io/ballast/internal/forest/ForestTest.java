package io.ballast.internal.forest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ballast.internal.memory.Memory;
import io.ballast.internal.memory.Scaling;
import io.ballast.internal.neighbours.Examples;
import io.ballast.internal.numerics.SeededRandom;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ForestTest {
  private final Random random = new Random(1);

  private float[] add(Memory memory, Examples examples) {
    double[] features = random.doubles(3).toArray();
    double level = 3 * features[0] * features[1];
    float[] x = memory.add(features, memory.isRegression() ? level : Math.floor(level));
    examples.believe(memory.end() - 1, random.nextDouble());
    return x;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCutGainsTheFallInSquaredError(boolean regression) {
    Memory memory = new Memory(regression, Scaling.NONE, 100);
    Examples examples = new Examples(memory);
    for (int i = 0; i < 50; i++) {
      add(memory, examples);
      memory.rescale();
    }
    NodeSample sample = new NodeSample(memory, examples, 64);
    sample.draw(IntStream.range(0, 50).toArray(), 0, 50, new SeededRandom(1, 1));
    IntPredicate above = slot -> memory.column(0)[slot] + 0.5f * memory.column(1)[slot] > 0.7f;
    double fall =
        squaredError(memory, examples, slot -> true)
            - squaredError(memory, examples, above)
            - squaredError(memory, examples, above.negate());
    double gain = sample.gain(memory.column(0), 0.5f, memory.column(1), 0.7f) * sample.unit();
    assertThat(gain / (1 << 16)).isCloseTo(fall, within(fall / 1000));
  }

  private static double squaredError(Memory memory, Examples examples, IntPredicate slots) {
    double error = 0;
    for (int output = 0; output < memory.outputs(); output++) {
      double weight = 0;
      double sum = 0;
      for (int slot : IntStream.range(0, memory.size()).filter(slots).toArray()) {
        double y =
            memory.isRegression() ? memory.label(slot) : memory.label(slot) == output ? 1 : 0;
        weight += examples.weights()[slot];
        sum += examples.weights()[slot] * y;
        error += examples.weights()[slot] * y * y;
      }
      error -= sum * sum / weight;
    }
    return error;
  }

  @Test
  void findsARowItselfAndNoneThatHasLeftWhileTheRingTurns() {
    Memory memory = new Memory(true, Scaling.STANDARD, 1024);
    Examples examples = new Examples(memory);
    Forest forest = new Forest(memory, examples, 3, 1);
    for (int i = 0; i < 4000; i++) {
      forest.add(add(memory, examples));
      if (memory.rescale()) {
        forest.regrow();
      }
      forest.search(memory.row(i));
      int[] first = Arrays.copyOfRange(forest.found(), 0, forest.start(1));
      assertThat(first[0]).isEqualTo(memory.slot(i));
      assertThat(IntStream.of(first).map(examples::age).toArray())
          .isSorted()
          .doesNotHaveDuplicates();
      // Whoever is found lies in the same leaf, so the newest row is the first that it finds too.
      forest.search(memory.row(i - examples.age(first[first.length - 1])));
      assertThat(forest.found()[0]).isEqualTo(memory.slot(i));
    }
  }
}
