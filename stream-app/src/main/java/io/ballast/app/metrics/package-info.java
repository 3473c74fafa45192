/** Ballast's meters. */
@NullMarked
package io.ballast.app.metrics;

import org.jspecify.annotations.NullMarked;
