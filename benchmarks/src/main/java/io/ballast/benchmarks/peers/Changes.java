package io.ballast.benchmarks.peers;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** What the default learner says, and how it fares, when a stream changes halfway or not at all. */
final class Changes {
  private static final int STEADY_ROWS = 100_000;
  private static final int ROWS = 10_000;

  private Changes() {}

  static void print(Path folder) {
    Noise noise = new Noise(3);
    Map<String, Rows> classes = new LinkedHashMap<>();
    List.of("pendigits", "letter", "magic04")
        .forEach(name -> classes.put(name, new Case(name, 0).rows(folder)));
    classes.put("plane", Synthetic.plane(ROWS, 6, noise));
    Table.start("Change halfway", "Stream", "Alerts, with the labels since the change");
    classes.forEach(
        (name, rows) ->
            alerts("classes rotate, under 20% flips", name, noise.spoil(rotated(rows, 2), 0.2)));
    Rows digits = new Case("pendigits", 0).rows(folder);
    alerts(
        "two classes swap, under 20% flips",
        "pendigits",
        noise.spoil(
            digits.withTruths(
                row ->
                    isLate(digits, row) && digits.truths()[row] < 2
                        ? 1 - digits.truths()[row]
                        : digits.truths()[row]),
            0.2));
    Rows plane = Synthetic.plane(ROWS, 6, noise);
    Rows moved =
        plane.withTruths(
            row ->
                isLate(plane, row)
                    ? (plane.samples().get(row).number(0) + plane.samples().get(row).number(1) > 1
                        ? 1
                        : 0)
                    : plane.truths()[row]);
    alerts("the border tilts", "plane", moved);
    alerts("the border tilts, under 20% flips", "plane", noise.spoil(moved, 0.2));
    classes.forEach(
        (name, rows) ->
            alerts(
                "flips rise from 5 to 30%",
                name, noise.spoil(rows, row -> isLate(rows, row) ? 0.3 : 0.05)));
    classes.forEach(
        (name, rows) ->
            alerts(
                "flips fall from 30 to 5%",
                name, noise.spoil(rows, row -> isLate(rows, row) ? 0.05 : 0.3)));
    Rows friedman = Synthetic.friedman(ROWS, noise);
    alerts(
        "outliers rise from 5 to 30%",
        "friedman", noise.spoil(friedman, row -> isLate(friedman, row) ? 0.3 : 0.05));
    shifts(folder);
    steady(noise);
    System.out.println(
        "\nPendigits with 20% flips and its classes rotated at each quarter: "
            + Table.score(new Run(noise.spoil(rotated(digits, 4), 0.2)).score()));
  }

  private static boolean isLate(Rows rows, int row) {
    return row >= rows.size() / 2;
  }

  private static Rows rotated(Rows rows, int parts) {
    return rows.withTruths(
        row -> (rows.truths()[row] + Math.floorDiv(row * parts, rows.size())) % rows.classes());
  }

  private static void alerts(String change, String name, Rows rows) {
    Table.row(change, name, describe(new Run(rows), rows.size() / 2));
  }

  private static String describe(Run run, int change) {
    return run.alerts().isEmpty()
        ? "none"
        : run.alerts().stream()
            .map(
                alert ->
                    alert.kind().name().toLowerCase(Locale.ROOT) + " " + (alert.learned() - change))
            .collect(Collectors.joining(", "));
  }

  private static void shifts(Path folder) {
    Table.start(
        "Target shifts by ten deviations",
        "RMSE of the 500 rows before",
        "Of rows 400 to 500 after",
        "Alerts");
    for (Case of : Case.COMPARED) {
      Rows rows = of.rows(folder);
      if (rows.isRegression()) {
        int half = rows.size() / 2;
        double shift = 10 * Rows.deviation(rows.truths());
        Run run =
            new Run(
                rows.withTruths(row -> rows.truths()[row] + (isLate(rows, row) ? shift : 0))
                    .withLabels(row -> rows.labels()[row] + (isLate(rows, row) ? shift : 0)));
        Table.row(
            of,
            Table.score(run.score(half - 500, half)),
            Table.score(run.score(half + 400, half + 500)),
            describe(run, half));
      }
    }
  }

  private static void steady(Noise noise) {
    Table.start("100,000 steady rows", "Alerts, clean", "Alerts, 20% wrong labels");
    steady("plane", Synthetic.plane(STEADY_ROWS, 6, noise), noise);
    steady("clouds", Synthetic.clouds(STEADY_ROWS, noise), noise);
    steady("friedman", Synthetic.friedman(STEADY_ROWS, noise), noise);
  }

  private static void steady(String name, Rows rows, Noise noise) {
    Table.row(name, describe(new Run(rows), 0), describe(new Run(noise.spoil(rows, 0.2)), 0));
  }
}
