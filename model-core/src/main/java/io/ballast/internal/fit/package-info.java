/** The parts that learners share: hidden nodes, losses, a robust solver, a kernel and a window. */
@NullMarked
package io.ballast.internal.fit;

import org.jspecify.annotations.NullMarked;
