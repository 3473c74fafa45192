/** The remembered rows that a model's learners share, and the scaling that is fitted to them. */
@NullMarked
package io.ballast.internal.memory;

import org.jspecify.annotations.NullMarked;
