/** Which pixels can be trusted, the twin of cpp/trust. Not API. */
@NullMarked
package io.github.depthmend.internal.reference.trust;

import org.jspecify.annotations.NullMarked;
