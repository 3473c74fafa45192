package io.ballast.app.message;

/**
 * A sample's id. 7 and "7" are the same one.
 *
 * @param numeric whether it was sent as an integer, and so comes back as one
 */
public record Id(String text, boolean numeric) {
  public static Id of(String text) {
    return new Id(text, false);
  }
}
