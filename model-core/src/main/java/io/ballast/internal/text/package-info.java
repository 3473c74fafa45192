/** Text: reading numbers from it, and quoting it in errors. */
@NullMarked
package io.ballast.internal.text;

import org.jspecify.annotations.NullMarked;
