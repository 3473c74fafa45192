package io.ballast.model;

import java.util.Optional;

/**
 * A remembered sample that lies near another.
 *
 * @param id empty if it had none, or was learnt while {@code model.explain} was off
 * @param label as it was given
 * @param distance between the two samples' {@linkplain Model#embed coordinates}
 * @param trust the trust in its label when that was learnt, to two decimals
 */
public record Neighbour(Optional<Id> id, Label label, double distance, double trust) {}
