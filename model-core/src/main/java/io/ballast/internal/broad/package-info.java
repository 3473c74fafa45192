/** The broad learning system under the correntropy criterion. */
@NullMarked
package io.ballast.internal.broad;

import org.jspecify.annotations.NullMarked;
