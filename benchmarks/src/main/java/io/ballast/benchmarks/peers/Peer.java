package io.ballast.benchmarks.peers;

import com.yahoo.labs.samoa.instances.Attribute;
import com.yahoo.labs.samoa.instances.DenseInstance;
import com.yahoo.labs.samoa.instances.Instance;
import com.yahoo.labs.samoa.instances.Instances;
import com.yahoo.labs.samoa.instances.InstancesHeader;
import io.ballast.model.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import moa.classifiers.Classifier;
import moa.core.Utils;
import moa.options.ClassOption;

/** A learner of MOA, at its defaults except that ensembles have ten members. */
enum Peer {
  ARF("AdaptiveRandomForest", "meta.AdaptiveRandomForest -s 10", false),
  SRP("StreamingRandomPatches", "meta.StreamingRandomPatches -s 10", false),
  HAT("HoeffdingAdaptiveTree", "trees.HoeffdingAdaptiveTree", false),
  HT("HoeffdingTree", "trees.HoeffdingTree", false),
  KNN("kNN", "lazy.kNN", true),
  SAM_KNN("SAMkNN", "lazy.SAMkNN", true),
  AM_RULES("AMRulesRegressor", "rules.AMRulesRegressor", false),
  ARF_REGRESSOR("AdaptiveRandomForestRegressor", "meta.AdaptiveRandomForestRegressor -s 10", false),
  MEDIAN_KNN("kNN, median", "lazy.kNN -m", true);

  static final List<Peer> FOR_CLASSES = List.of(ARF, SRP, HAT, HT, KNN, SAM_KNN);
  static final List<Peer> FOR_NUMBERS = List.of(AM_RULES, ARF_REGRESSOR, KNN, MEDIAN_KNN);

  private final String title;
  private final String command;

  /** Whether it gets features scaled by the whole file's deviations, which favours it. */
  private final boolean standardised;

  Peer(String title, String command, boolean standardised) {
    this.title = title;
    this.command = command;
    this.standardised = standardised;
  }

  String title() {
    return title;
  }

  /** Readies a stream, and gives a test-then-train run over it that yields the answers. */
  Supplier<double[]> prepare(Rows rows) {
    InstancesHeader header = header(rows);
    double[][] values = values(rows);
    return () -> {
      Classifier learner = learner(header);
      double[] answers = new double[rows.size()];
      for (int row = 0; row < answers.length; row++) {
        // The label is set only afterwards, since SAMkNN reads it while it predicts.
        Instance instance = new DenseInstance(1, values[row].clone());
        instance.setDataset(header);
        double[] votes = learner.getVotesForInstance(instance);
        answers[row] =
            votes.length == 0 ? Double.NaN : rows.isRegression() ? votes[0] : Utils.maxIndex(votes);
        instance.setClassValue(rows.labels()[row]);
        learner.trainOnInstance(instance);
      }
      return answers;
    };
  }

  private Classifier learner(InstancesHeader header) {
    try {
      Classifier learner =
          (Classifier)
              ClassOption.cliStringToObject("moa.classifiers." + command, Classifier.class, null);
      learner.prepareForUse();
      learner.setModelContext(header);
      return learner;
    } catch (Exception e) {
      throw new IllegalStateException("MOA cannot make " + command + ".", e);
    }
  }

  private static InstancesHeader header(Rows rows) {
    Sample first = rows.samples().get(0);
    List<Attribute> attributes = new ArrayList<>();
    IntStream.range(0, first.size()).forEach(f -> attributes.add(new Attribute(first.name(f))));
    attributes.add(
        rows.isRegression()
            ? new Attribute("target")
            : new Attribute(
                "label", IntStream.range(0, rows.classes()).mapToObj(Integer::toString).toList()));
    InstancesHeader header = new InstancesHeader(new Instances("stream", attributes, 0));
    header.setClassIndex(first.size());
    return header;
  }

  private double[][] values(Rows rows) {
    int features = rows.samples().get(0).size();
    double[][] values = new double[rows.size()][features + 1];
    for (int f = 0; f < features; f++) {
      int feature = f;
      double[] column =
          rows.samples().stream().mapToDouble(sample -> sample.number(feature)).toArray();
      double mean = standardised ? Rows.mean(column) : 0;
      double deviation = standardised ? Math.max(1e-12, Rows.deviation(column)) : 1;
      for (int row = 0; row < column.length; row++) {
        values[row][f] = (column[row] - mean) / deviation;
      }
    }
    return values;
  }
}
