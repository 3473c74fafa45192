package io.ballast.benchmarks.peers;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.CategoryChartBuilder;
import org.knowm.xchart.VectorGraphicsEncoder;
import org.knowm.xchart.style.CategoryStyler;
import org.knowm.xchart.style.Styler;

/** Draws the comparison: the share of wrong answers on each stream whose labels are flipped. */
final class Plot {
  private static final Color[] COLOURS = {
    new Color(0x0B6E99), new Color(0xE69F00), new Color(0xB5BCC4)
  };

  private Plot() {}

  static void save(List<Standing> standings, List<Double> batchScores, Path file)
      throws IOException {
    System.setProperty("java.awt.headless", "true");
    List<Integer> shown =
        IntStream.range(0, standings.size())
            .filter(i -> !standings.get(i).regression() && standings.get(i).of().noise() > 0)
            .boxed()
            .toList();
    List<String> names = shown.stream().map(i -> standings.get(i).of().name()).toList();
    CategoryChart chart =
        new CategoryChartBuilder()
            .width(900)
            .height(380)
            .title("Wrong answers when 20% of the labels are wrong (lower is better)")
            .yAxisTitle("% of answers, against the true labels")
            .build();
    chart.addSeries(
        "Ballast, at its defaults",
        names,
        shown.stream().map(i -> 100 - standings.get(i).score()).toList());
    chart.addSeries(
        "The best MOA learner on that stream",
        names,
        shown.stream().map(i -> 100 - standings.get(i).peer().score()).toList());
    chart.addSeries(
        "A random forest, retrained in batches",
        names,
        shown.stream().map(i -> 100 - batchScores.get(i)).toList());
    style(chart.getStyler());
    Files.createDirectories(file.toAbsolutePath().getParent());
    VectorGraphicsEncoder.saveVectorGraphic(
        chart, file.toString(), VectorGraphicsEncoder.VectorGraphicsFormat.SVG);
  }

  private static void style(CategoryStyler styler) {
    Font font = new Font(Font.SANS_SERIF, Font.PLAIN, 13);
    styler.setAvailableSpaceFill(0.75);
    styler
        .setYAxisMin(0.0)
        .setYAxisMax(40.0)
        .setPlotGridVerticalLinesVisible(false)
        .setPlotGridLinesStroke(new BasicStroke(1));
    styler
        .setPlotGridLinesColor(new Color(0xE6E8EB))
        .setAxisTicksMarksVisible(false)
        .setAxisTicksLineVisible(false);
    styler.setAxisTickLabelsFont(font).setAxisTitleFont(font).setPlotContentSize(0.98);
    styler
        .setChartBackgroundColor(Color.WHITE)
        .setPlotBorderVisible(false)
        .setSeriesColors(COLOURS);
    styler
        .setChartTitleFont(font.deriveFont(Font.BOLD, 16f))
        .setLegendFont(font)
        .setLegendBorderColor(Color.WHITE);
    styler.setLegendPosition(Styler.LegendPosition.InsideNW);
  }
}
