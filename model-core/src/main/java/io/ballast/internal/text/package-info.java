/** Help with the wording of errors. */
@NullMarked
package io.ballast.internal.text;

import org.jspecify.annotations.NullMarked;
