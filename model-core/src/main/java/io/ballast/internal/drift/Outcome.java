package io.ballast.internal.drift;

import io.ballast.internal.trust.Answer;

/**
 * How an answer compared with its label.
 *
 * @param group the class that was answered, or 0 for a number
 * @param way the class that was given, or the side on which a target lay
 * @param missed whether the class was another, or the target lay outside the interval
 * @param ownFault the chance of a miss that the model put down to itself, and not to the label
 */
record Outcome(int group, int way, boolean missed, float ownFault) {
  static Outcome ofClass(Answer published, int label) {
    int answered = published.classSlot();
    return answered < 0
        ? new Outcome(0, label, true, 1)
        : new Outcome(
            answered, label, answered != label, (float) (1 - published.probabilities()[answered]));
  }

  static Outcome ofNumber(Answer published, double target, double trust) {
    double error = published.isNone() ? 0 : target - published.number();
    boolean missed = Math.abs(error) > published.reach();
    return new Outcome(0, error > 0 ? 1 : 0, missed, missed ? (float) trust : 0);
  }
}
