package example;

import io.ballast.model.Label;
import io.ballast.model.Model;
import io.ballast.model.Prediction;
import io.ballast.model.Sample;
import java.util.Map;
import java.util.Random;

/** Learns a building's heating load from a meter that sometimes reads nonsense. */
public final class Thermostat {
  private Thermostat() {}

  public static void main(String[] arguments) {
    Model model = Model.create(Map.of("model.task", "regression"));
    Random random = new Random(1);
    int suspects = 0;

    for (int hour = 0; hour < 3000; hour++) {
      double outside = random.nextDouble(-10, 25);
      double load = 2 * Math.max(0, 18 - outside) + random.nextGaussian();
      Sample sample = Sample.of(Map.of("outside", outside));

      Prediction prediction = model.predict(sample);
      Label reading = Label.of(hour % 50 == 49 ? 999 : load);
      suspects += model.learn(sample, reading, prediction).suspect() ? 1 : 0;
    }

    Model saved = Model.fromBytes(model.toBytes());
    Prediction atZero = saved.predict(Sample.of(Map.of("outside", 0)));
    double load = atZero.value().orElseThrow().number().orElseThrow();
    System.out.printf("At 0 degrees the load is about %.0f kW. Suspects: %d.%n", load, suspects);
  }
}
