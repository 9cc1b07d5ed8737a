<?php
// ---- Writing text with its tags sealed, and without them ----

/**
 * Encodes a tag for Tagloom. The result is inert in a browser, and visitors can't forge it, since they never see the
 * seal.
 */
function sealed( string $inside ): string {
	return '[tl-' . seal() . '-' . bin2hex( $inside ) . ']';
}

/**
 * Splits text at <!--more--> and at page breaks. Each part has its text in `sealed` and `plain` form, and the `cut`
 * that follows it. If the part is shown alone, `reopen` and `close` balance the tags that cross its boundaries.
 */
function parts( string $text, bool $in_attribute = false ): array {
	$part  = new_part( '' );
	$parts = [ $part ];
	$open  = [];
	$write = function ( string $sealed, string $plain ) use ( &$part, &$open ) {
		$parent = end( $open );
		if ( ! $parent || $parent->is_sealed ) $part->sealed .= $sealed;
		if ( ! $parent || $parent->is_plain ) $part->plain .= $plain;
	};
	foreach ( pair( tokens( $text ) ) as $token ) {
		$parent = end( $open );
		$inside = isset( $token->name ) ? $token->slash . $token->name . ( $token->rest ?? '' ) : '';
		if ( 'cut' === $token->kind && ! $in_attribute ) {
			$part->cut   = $token->text;
			$part->close = closers( $open, $part );
			$parts[]     = $part = new_part( implode( array_column( $open, 'reopen' ) ) );
		} elseif ( 'markup' === $token->kind ) {
			$write( with_attributes( $token->text, 'sealed' ), with_attributes( $token->text, 'plain' ) );
		} elseif ( 'raw' === $token->kind || 'escape' === $token->kind ) {
			$shown = 'raw' === $token->kind ? without_guards( $token->text ) : '&#91;' . substr( $token->text, 2, -2 ) . '&#93;';
			$write( $shown, $shown );
		} elseif ( $parent && isset( $token->rest ) && in_array( $token->name, $parent->sections, true ) ) {
			$write( sealed( $inside ), '' );
			if ( $parent->is_sealed ) $parent->reopen .= sealed( $inside );
			$parent->is_plain = false;
		} elseif ( ! is_tag( $token, $in_attribute ) ) {
			$write( $token->text, $token->text );
		} elseif ( 'closer' === $token->kind ) {
			if ( empty( $token->paired ) ) continue;
			$write( sealed( "/$token->name" ), '' );
			array_pop( $open );
		} elseif ( empty( $token->paired ) ) {
			// The tag is made self-closing, because an open one could pair with a closer in another post.
			$write( sealed( has( $token, 'noBody' ) || preg_match( '~(^[\w:-]+|[\s"\'])/\s*$~', $inside ) ? $inside : "$inside /" ), '' );
		} else {
			// The body of a guard is hidden from everyone if the engine can't run the guard, or if the guard ends in a
			// slash.
			$is_sealed = ( ! $parent || $parent->is_sealed ) && ( ! has( $token, 'guard' ) || ( ! $in_attribute && engine_has_guard( $token->name ) ) );
			$opener    = $is_sealed ? sealed( isset( $token->rest ) ? $inside : "$inside /" ) : '';
			$write( $opener, '' );
			$open[] = (object) [
				'reopen'    => $opener,
				'close'     => $is_sealed ? sealed( "/$token->name" ) : '',
				'sections'  => $token->traits['sections'] ?? [],
				'is_sealed' => $is_sealed,
				'is_plain'  => ( ! $parent || $parent->is_plain ) && has( $token, 'excerpt' ),
			];
		}
	}
	$part->sealed .= implode( array_reverse( array_column( $open, 'close' ) ) );
	return $parts;
}

function new_part( string $reopen ): object {
	return (object) [ 'reopen' => $reopen, 'sealed' => '', 'plain' => '', 'close' => '', 'cut' => '' ];
}

/**
 * Returns the closers for the tags that are open at a cut, preceded by end tags for the elements opened inside them.
 */
function closers( array $open, object $part ): string {
	if ( ! $open || ! $open[0]->is_sealed ) return '';
	$body     = substr( $part->sealed, (int) strrpos( $part->sealed, end( $open )->reopen ) );
	$balanced = force_balance_tags( $body );
	$elements = 0 === strpos( $balanced, $body ) ? substr( $balanced, strlen( $body ) ) : '';
	return $elements . implode( array_reverse( array_column( $open, 'close' ) ) );
}

function is_tag( object $token, bool $in_attribute ): bool {
	if ( ! isset( $token->traits ) || ( $in_attribute && ! has( $token, 'inAttributes' ) && ! has( $token, 'guard' ) ) ) return false;
	if ( ! empty( $token->paired ) ) return true;
	return 'closer' === $token->kind ? has( $token, 'noBody' ) && isset( $token->rest ) : ! may_be_prose( $token );
}

/** `$form` is 'sealed' or 'plain'. */
function convert( string $text, string $form, bool $in_attribute = false ): string {
	if ( ! may_hold_tags( $text ) ) return $text;
	return implode( array_map( fn( $part ) => $part->$form . $part->cut, parts( $text, $in_attribute ) ) );
}

function with_attributes( string $element, string $form ): string {
	if ( false === strpos( $element, '[' ) ) return $element;
	$rewrite = function ( $match ) use ( $form ) {
		$value = convert( $match[3], $form, true );
		// Removing the tag from "java[tag]script:" would produce a scheme that kses never checked.
		$is_url = $value !== $match[3] && in_array( strtolower( $match[1] ), wp_kses_uri_attributes(), true );
		return "$match[1]=$match[2]" . ( $is_url ? wp_kses_bad_protocol( $value, wp_allowed_protocols() ) : $value ) . $match[2];
	};
	return (string) preg_replace_callback( '~([^\s"\'=<>/]++)\s*=\s*(["\'])(.*?)\2~s', $rewrite, $element );
}

/**
 * Removes whole guards from a comment or a script, where no tag runs. Comments matter because they hold a block's
 * settings.
 */
function without_guards( string $text ): string {
	return (string) preg_replace( '~\[(' . GUARDS . ')(?![\w-]).*\[\\\\?/\1]~is', ' ', $text );
}

/**
 * Turns sealed tags back into bracket tags for a headless front end, and escapes other brackets so that none is read as
 * a tag.
 */
function unsealed( string $html ): string {
	$restore = fn( $text, $escape ) => preg_replace_callback(
		'~\[(?:tl-' . seal() . '-([\da-f]++)])?~',
		fn( $match ) => isset( $match[1] ) ? '[' . $escape( hex2bin( $match[1] ) ) . ']' : '&#91;',
		$text
	);
	return (string) preg_replace_callback(
		'~<(script|style)\b.*?</\1|(' . ELEMENT . ')|([^<]++)~is',
		fn( $match ) => $match[1] ? $match[0] : $restore( $match[0], $match[2] ? 'esc_attr' : 'strval' ),
		$html
	);
}
