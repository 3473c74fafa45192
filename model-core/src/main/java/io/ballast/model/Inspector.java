package io.ballast.model;

import io.ballast.internal.learner.Inspection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/** Gathers an {@link Insight} from a learner. */
final class Inspector implements Inspection {
  private final List<String> features;
  private final Map<String, Double> members = new LinkedHashMap<>();
  private final Map<String, Double> relevance = new LinkedHashMap<>();
  private OptionalLong triplets = OptionalLong.empty();
  private OptionalDouble memoryFactor = OptionalDouble.empty();

  Inspector(List<String> features) {
    this.features = features;
  }

  @Override
  public void triplets(long count) {
    triplets = OptionalLong.of(count);
  }

  @Override
  public void memoryFactor(double lambda) {
    memoryFactor = OptionalDouble.of(lambda);
  }

  @Override
  public void member(String name, double weight) {
    members.put(name, weight);
  }

  @Override
  public void relevance(int feature, double share) {
    relevance.merge(features.get(feature), share, Double::sum);
  }

  Insight insight(long failedFits) {
    return new Insight(
        triplets,
        memoryFactor,
        Collections.unmodifiableMap(members),
        Collections.unmodifiableMap(relevance),
        failedFits);
  }
}
