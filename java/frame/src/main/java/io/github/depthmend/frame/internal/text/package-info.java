/** Values and failures as the user spells and reads them. */
@NullMarked
package io.github.depthmend.frame.internal.text;

import org.jspecify.annotations.NullMarked;
