/** The default learner. */
@NullMarked
package io.ballast.internal.blend;

import org.jspecify.annotations.NullMarked;
