/** A projection that minimises the ratio of absolute gaps within classes to those between them. */
@NullMarked
package io.ballast.internal.ratio;

import org.jspecify.annotations.NullMarked;
