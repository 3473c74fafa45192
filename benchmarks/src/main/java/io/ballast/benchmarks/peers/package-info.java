/** The default learner beside its peers, and the figures of label trust and alerts. */
@NullMarked
package io.ballast.benchmarks.peers;

import org.jspecify.annotations.NullMarked;
