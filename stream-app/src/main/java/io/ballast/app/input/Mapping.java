package io.ballast.app.input;

/**
 * Where the parts of a sample lie in a message.
 *
 * @param rest whether a message with no {@code features} has all its other fields as features
 */
public record Mapping(Place id, Place label, Place truth, boolean rest) {
  /** That of the contract. */
  public static final Mapping OURS =
      new Mapping(Place.field("id"), Place.field("label"), Place.field("truth"), false);
}
