<?php
// ---- Writing text with its tags sealed, and without them ----

/** The form in which Tagloom gets a tag. It is inert in a browser, and no visitor knows the seal. */
function sealed( string $inside ): string {
	return '[tl-' . seal() . '-' . bin2hex( $inside ) . ']';
}

/**
 * Splits text at <!--more--> and at page breaks. Each part has its text `sealed` and `plain`, the `cut` that follows
 * it, and what must `reopen` and `close` the tags that run across it, if it is shown alone.
 */
function parts( string $text, bool $in_attribute = false ): array {
	$part  = new_part( '' );
	$parts = [ $part ];
	$open  = [];
	$write = function ( string $sealed, string $plain ) use ( &$part, &$open ) {
		$around = end( $open );
		if ( ! $around || $around->is_handed ) $part->sealed .= $sealed;
		if ( ! $around || $around->is_plain ) $part->plain .= $plain;
	};
	foreach ( pair( tokens( $text ) ) as $token ) {
		$around = end( $open );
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
		} elseif ( $around && isset( $token->rest ) && in_array( $token->name, $around->sections, true ) ) {
			$write( sealed( $inside ), '' );
			if ( $around->is_handed ) $around->reopen .= sealed( $inside );
			$around->is_plain = false;
		} elseif ( ! is_tag( $token, $in_attribute ) ) {
			$write( $token->text, $token->text );
		} elseif ( 'closer' === $token->kind ) {
			if ( empty( $token->paired ) ) continue;
			$write( sealed( "/$token->name" ), '' );
			array_pop( $open );
		} elseif ( empty( $token->paired ) ) {
			// Left open, it could take a closer in another post.
			$write( sealed( has( $token, 'noBody' ) || preg_match( '~(^[\w:-]+|[\s"\'])/\s*$~', $inside ) ? $inside : "$inside /" ), '' );
		} else {
			// A guard that the engine can't run keeps its body from everyone. So does one that ends in a slash.
			$is_handed = ( ! $around || $around->is_handed ) && ( ! has( $token, 'guard' ) || ( ! $in_attribute && engine_knows( $token->name ) ) );
			$opener    = $is_handed ? sealed( isset( $token->rest ) ? $inside : "$inside /" ) : '';
			$write( $opener, '' );
			$open[] = (object) [
				'reopen'    => $opener,
				'close'     => $is_handed ? sealed( "/$token->name" ) : '',
				'sections'  => $token->traits['sections'] ?? [],
				'is_handed' => $is_handed,
				'is_plain'  => ( ! $around || $around->is_plain ) && has( $token, 'excerpt' ),
			];
		}
	}
	$part->sealed .= implode( array_reverse( array_column( $open, 'close' ) ) );
	return $parts;
}

function new_part( string $reopen ): object {
	return (object) [ 'reopen' => $reopen, 'sealed' => '', 'plain' => '', 'close' => '', 'cut' => '' ];
}

/** What ends the open tags at a cut, after the elements that were opened within them. */
function closers( array $open, object $part ): string {
	if ( ! $open || ! $open[0]->is_handed ) return '';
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
		// Without its tag, "java[tag]script:" would be a scheme that kses never saw.
		$is_url = $value !== $match[3] && in_array( strtolower( $match[1] ), wp_kses_uri_attributes(), true );
		return "$match[1]=$match[2]" . ( $is_url ? wp_kses_bad_protocol( $value, wp_allowed_protocols() ) : $value ) . $match[2];
	};
	return (string) preg_replace_callback( '~([^\s"\'=<>/]++)\s*=\s*(["\'])(.*?)\2~s', $rewrite, $element );
}

/** No tag runs in a comment or a script, so a whole guard there is dropped. A block keeps its settings in a comment. */
function without_guards( string $text ): string {
	return (string) preg_replace( '~\[(' . GUARDS . ')(?![\w-]).*\[\\\\?/\1]~is', ' ', $text );
}

/** For a headless front end: sealed tags become brackets again, and no other bracket can be taken for a tag. */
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
