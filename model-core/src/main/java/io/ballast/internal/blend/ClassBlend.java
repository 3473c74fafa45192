package io.ballast.internal.blend;

import io.ballast.internal.bytes.ByteReader;
import io.ballast.internal.bytes.ByteWriter;
import io.ballast.internal.learner.Estimate;
import io.ballast.internal.neighbours.Nearest;
import io.ballast.internal.numerics.Vectors;
import io.ballast.internal.trust.NoisySoftmax;
import io.ballast.internal.trust.RunningFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Blends votes on classes in two steps.
 *
 * <ol>
 *   <li>A weighted mean q, with one weight a vote, fitted by least squares. It is quick to learn.
 *   <li>A {@link NoisySoftmax} of log q and of each vote's root. There votes multiply, so that one
 *       member can rule out a class that another finds likely.
 * </ol>
 *
 * <p>Both learn only from the few classes that led, which bounds the memo: for each, its slot and
 * its votes, in single precision. The choice is made before the label is known, so it adds no bias.
 */
final class ClassBlend implements Blend {
  private static final int LEADERS = 4;

  /** Added to q, so that its logarithm is finite. */
  private static final double FLOOR = 0.02;

  /** About how many of the latest labels the mean's weights rest on. */
  private static final double HORIZON = 2000;

  private static final double RIDGE = 2;
  private static final RunningFit.Prior OF_VOTE = new RunningFit.Prior(0, 3, -10, 10);
  private static final RunningFit.Prior OF_MEAN = new RunningFit.Prior(1.5, 3, 0.3, 10);

  private final int votes;
  private final RunningFit mean;
  private final NoisySoftmax product;

  ClassBlend(int votes) {
    this.votes = votes;
    mean = Blend.equalWeights(votes, RIDGE);
    List<RunningFit.Prior> priors = new ArrayList<>(Collections.nCopies(votes, OF_VOTE));
    priors.add(OF_MEAN);
    product = new NoisySoftmax(priors, 2 * HORIZON);
  }

  @Override
  public Estimate combine(double[][] table) {
    double[][] signs = new double[table.length][];
    Nearest leaders = new Nearest(LEADERS);
    for (int c = 0; c < table.length; c++) {
      signs[c] = signs(table[c]);
      leaders.offer(c, (float) -signs[c][votes]);
    }
    double[] memo = new double[leaders.size() * (votes + 1)];
    for (int i = 0, at = 0; i < leaders.size(); i++) {
      memo[at++] = leaders.item(i);
      for (double vote : table[leaders.item(i)]) {
        memo[at++] = (float) vote;
      }
    }
    return new Estimate(product.probabilities(signs), memo);
  }

  private double[] signs(double[] shares) {
    double[] signs = new double[votes + 1];
    for (int v = 0; v < votes; v++) {
      signs[v] = Math.sqrt(shares[v]);
    }

    signs[votes] = StrictMath.log(FLOOR + Vectors.dot(shares, mean.coefficients()));
    return signs;
  }

  @Override
  public void learn(Estimate published, double target, double trust) {
    double[] memo = published.memo();
    if (memo.length % (votes + 1) != 0 || memo.length < 2 * (votes + 1)) {
      return;
    }
    double[][] signs = new double[memo.length / (votes + 1)][];
    int given = -1;
    mean.fade(1 - 1 / HORIZON);
    for (int i = 0; i < signs.length; i++) {
      int at = i * (votes + 1);
      double[] shares = Arrays.copyOfRange(memo, at + 1, at + 1 + votes);
      given = memo[at] == target ? i : given;
      signs[i] = signs(shares);
      mean.add(shares, memo[at] == target ? 1 : 0, 1);
    }
    mean.solve();
    if (given >= 0) {
      double[] draw = Vectors.normalise(new double[signs.length]);
      product.learn(signs, product.probabilities(signs), draw, given);
    }
  }

  @Override
  public void loosen() {
    mean.fade(KEPT_AFTER_DRIFT);
    product.loosen(4 * KEPT_AFTER_DRIFT);
  }

  @Override
  public void afterNoise() {
    product.freeBlind();
  }

  @Override
  public double[] weights() {
    return mean.coefficients();
  }

  @Override
  public void write(ByteWriter out) {
    mean.write(out);
    product.write(out);
  }

  @Override
  public void read(ByteReader in) {
    mean.read(in);
    product.read(in);
  }
}
