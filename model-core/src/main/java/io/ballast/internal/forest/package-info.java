/** Trees over the remembered rows: a forest that finds neighbours, and boosted trees. */
@NullMarked
package io.ballast.internal.forest;

import org.jspecify.annotations.NullMarked;
