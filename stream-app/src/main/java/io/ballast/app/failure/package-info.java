/** Failures that a user can do something about. */
@NullMarked
package io.ballast.app.failure;

import org.jspecify.annotations.NullMarked;
