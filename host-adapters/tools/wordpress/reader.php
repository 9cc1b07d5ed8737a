<?php
// ---- Finding tags ----

/**
 * Matches an HTML tag. A smart tag may contain only whole HTML tags, so that removing it never changes the markup
 * around it.
 */
const ELEMENT = '</?[a-z](?:[^>=]++|=\s*+(?:"[^"]*+"|\'[^\']*+\')?+)*+>';
const FORMATS = 'b|code|del|em|font|i|ins|kbd|mark|s|small|span|strong|sub|sup|u|wbr';
const SPACE = '\x20|&nbsp;|\xc2\xa0';
const INVISIBLE = '\xc2\xad|\xe2\x80[\x8b-\x8f\xaa-\xae]|\xe2\x81[\xa0\xa6-\xa9]|\xef\xbb\xbf';
const BLANK = '\s|&nbsp;|&\#160;|\xc2\xa0|\xe2\x80[\x80-\x8a\xaf]|\xe3\x80\x80|' . INVISIBLE;

/**
 * Returns the pattern for a cut (a More tag or a page break), raw text, a smart tag or an HTML tag. A smart tag without
 * a `rest` group is unterminated.
 */
function pattern(): string {
	[ $names, $angle_names, $element, $blank, $invisible ] = [ NAMES, ANGLE_NAMES, ELEMENT, BLANK, INVISIBLE ];
	// A headless front end's engine reads plain brackets, and ignores them inside <pre> and <code>.
	$raw    = 'script|style|textarea|title|iframe|xmp|noembed|noframes' . ( is_headless() ? '|pre|code' : '' );
	$inline = '(?=</?(?:a|br|' . FORMATS . ")\b)$element";
	$lead   = "(?:$invisible|$inline|" . SPACE . ')*+';
	$quoted = fn( $quote ) => "=\s*+$quote(?:[^$quote<]++|$element|<(?![a-z/!]))*+$quote(?=[]/<]|$blank)";
	return "~(?J)
		(?<cut> <!--(?:nextpage|more.*?)--> )
		| (?<raw> <!--not-tags-->.*?<!--/not-tags--> | <!--(?:[^-]++|-(?!->))*+ | <(?<element>$raw)[\s/>](?:[^<]++|<(?!/\k<element>\b))*+ )
		| < (?<slash>/?) (?<name>(?:$angle_names)(?::[\w-]+)?) (?=[\s/>]) (?<rest>(?:\"[^\"]*+\"|'[^']*+'|[^>])*+) >
		| (?<markup> $element )
		| (?<escape>\[)? \[ (?<lead> $lead (?<slash>/?) $lead ) (?<name>(?:$names)(?::[\w-]+)?) (?=[]/=<]|$blank|\z)
			(?: (?<rest>(?: {$quoted( '"' )} | {$quoted( "'" )} | $inline | <(?![a-z/!]) | \[(?!/?(?:$names)\b)[^][<]*+] | [^][<] )*+) ] (?(<escape>)]) | (?(<escape>)(?!)) )
	~isx";
}

/** Splits text into tokens, each with its `kind` and `text`. */
function tokens( string $text ): array {
	$pattern = pattern();
	$tokens  = [];
	$taken   = $at = 0;
	while ( $found = preg_match( $pattern, $text, $match, PREG_OFFSET_CAPTURE | PREG_UNMATCHED_AS_NULL, $at ) ) {
		[ $whole, $start ] = $match[0];
		$at                = $start + strlen( $whole );
		$kind              = current( array_filter( [ 'cut', 'raw', 'markup', 'escape', 'name' ], fn( $group ) => isset( $match[ $group ][0] ) ) );
		if ( ( 'raw' === $kind || 'markup' === $kind ) && false === strpos( $whole, '[' ) ) continue;
		$tokens[] = (object) [ 'kind' => 'text', 'text' => substr( $text, $taken, $start - $taken ) ];
		$tokens[] = (object) ( [ 'text' => $whole ] + ( 'name' === $kind ? tag( $match['slash'][0], $match['name'][0], $match['rest'][0], $match['lead'][0] ?? '' ) : [ 'kind' => $kind ] ) );
		$taken    = $at;
	}
	// If the pattern fails with an error, the remaining text is dropped, because it may hold a guard.
	$tokens[] = (object) [ 'kind' => 'text', 'text' => substr( $text, $taken, ( false === $found ? $at : strlen( $text ) ) - $taken ) ];
	return $tokens;
}

function tag( string $slash, string $name, ?string $rest, string $lead ): array {
	$name = strtolower( $name );
	// The editor added formatting tags by accident, unless a value is nothing but markup.
	if ( $rest ) $rest = preg_replace( '~=\s*(["\'])(?:<[^<>]*+>)++\1(*SKIP)(*FAIL)|(?=</?(?:' . FORMATS . ')\b)' . ELEMENT . '~is', '', $rest );
	$traits = TAGS[ $name ] ?? TAGS[ strtok( $name, ':' ) ] ?? null;
	// Only a guard may have a space before its name.
	$is_padded = 1 === preg_match( '~' . SPACE . '~', strip_tags( $lead ) );
	if ( $is_padded && empty( $traits['guard'] ) ) $traits = null;
	return [ 'kind' => $slash ? 'closer' : 'opener' ] + compact( 'slash', 'name', 'rest', 'traits', 'is_padded' );
}

function has( object $token, string $trait ): bool {
	return ! empty( $token->traits[ $trait ] );
}

/** Words such as [if possible] are prose, unless a closer shows that they were meant as a tag. */
function may_be_prose( object $opener ): bool {
	if ( $opener->is_padded ) return true;
	if ( ! isset( $opener->rest ) ) return ! has( $opener, 'guard' ) || has( $opener, 'needsValue' );
	$needs_more = has( $opener, 'needsValue' ) || ( has( $opener, 'needsBody' ) && ! has( $opener, 'guard' ) );
	return $needs_more && false === strpos( $opener->rest, '=' );
}

/** Sets `paired` on each opener that has a body, and on its closer. A guard without a closer lasts to the end. */
function pair( array $tokens ): array {
	$tags          = array_filter( $tokens, fn( $token ) => isset( $token->traits ) && ! has( $token, 'noBody' ) );
	$spare_closers = [];
	foreach ( $tags as $tag ) {
		$spare_closers[ $tag->name ] = ( $spare_closers[ $tag->name ] ?? 0 ) + ( $tag->slash ? 1 : ( may_be_prose( $tag ) ? 0 : -1 ) );
	}
	$open = [];
	foreach ( $tags as $tag ) {
		if ( 'opener' === $tag->kind ) {
			$is_sure     = ! may_be_prose( $tag );
			$tag->paired = $is_sure && has( $tag, 'guard' );
			$is_whole    = isset( $tag->rest ) && ! preg_match( '~/\s*$~', preg_replace( '~=\s*[^\s"\']*/[^\s"\']+/$~', '', $tag->rest ) );
			if ( ( $is_sure || $spare_closers[ $tag->name ] > 0 ) && ( $is_whole || has( $tag, 'guard' ) ) ) $open[] = $tag;
			continue;
		}
		// The search stops at an open guard, so that another tag's closer cannot end the guard.
		for ( $at = count( $open ) - 1; $at >= 0 && $open[ $at ]->name !== $tag->name && ! $open[ $at ]->paired; $at-- );
		if ( $at < 0 || $open[ $at ]->name !== $tag->name || ! isset( $tag->rest ) ) continue;
		$open[ $at ]->paired = $tag->paired = true;
		array_splice( $open, $at );
	}
	return $tokens;
}
