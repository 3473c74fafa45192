/** Decodes and checks input, once, before any state changes. */
@NullMarked
package io.ballast.app.input;

import org.jspecify.annotations.NullMarked;
