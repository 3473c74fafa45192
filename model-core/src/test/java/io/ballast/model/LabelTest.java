package io.ballast.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class LabelTest {
  @Test
  void aNumbersNameIsTheSameOnEveryJdk() {
    // Before JDK 19, Double.toString gives 1.9999999999999998E23 for the first.
    assertThat(
            DoubleStream.of(2e23, 0.1, 1, -0.0, 0.1 + 0.2)
                .mapToObj(number -> Label.of(number).name()))
        .containsExactly("200000000000000000000000", "0.1", "1", "0", "0.30000000000000004");
  }
}
