/** Learning a distance from triplets, in one pass. */
@NullMarked
package io.ballast.internal.metric;

import org.jspecify.annotations.NullMarked;
