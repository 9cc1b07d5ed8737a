<?php
// ---- Finding tags ----

/** An HTML tag. A smart tag holds whole ones only, so that taking it out never changes the markup around it. */
const ELEMENT = '</?[a-z](?:[^>=]++|=\s*+(?:"[^"]*+"|\'[^\']*+\')?+)*+>';
const FORMATS = 'b|em|i|mark|span|strong|u|wbr';
const INVISIBLE = '\xc2\xad|\xe2\x80[\x8b-\x8f\xaa-\xae]|\xe2\x81[\xa0\xa6-\xa9]|\xef\xbb\xbf';
const BLANK = '\s|&nbsp;|&\#160;|\xc2\xa0|\xe2\x80[\x80-\x8a\xaf]|\xe3\x80\x80|' . INVISIBLE;

/** Matches a cut, a tag, or a piece of markup. A tag without `rest` has lost its end. */
function pattern(): string {
	[ $names, $angle_names, $element, $blank, $invisible ] = [ NAMES, ANGLE_NAMES, ELEMENT, BLANK, INVISIBLE ];
	// A front end's engine reads plain brackets, which don't count in code.
	$raw    = 'script|style|textarea|title|iframe|xmp|noembed|noframes' . ( is_headless() ? '|pre|code' : '' );
	$inline = '(?=</?(?:a|br|' . FORMATS . ")\b)$element";
	$quoted = fn( $quote ) => "=\s*+$quote(?:[^$quote<]++|$element|<(?![a-z/!]))*+$quote(?=[]/<]|$blank)";
	return "~(?J)
		(?<cut> <!--(?:nextpage|more.*?)--> )
		| (?<raw> <!--.*?(?:-->|\z) | <(?<element>$raw)[\s/>].*?(?:</\k<element>|\z) )
		| < (?<slash>/?) (?<name>(?:$angle_names)(?::[\w-]+)?) (?=[\s/>]) (?<rest>(?:\"[^\"]*+\"|'[^']*+'|[^>])*+) >
		| (?<markup> $element )
		| (?<escape>\[)? \[ (?:$invisible|$inline)*+ (?<slash>/?) (?<name>(?:$names)(?::[\w-]+)?) (?=[]/=<]|$blank|\z)
			(?: (?<rest>(?: {$quoted( '"' )} | {$quoted( "'" )} | $inline | <(?![a-z/!]) | \[(?!/?(?:$names)\b)[^][<]*+] | [^][<] )*+) ] (?<escaped>(?(<escape>)])) | (?(<escape>)(?!)) )
	~isx";
}

/** Cuts text into tokens, each with its `kind` and `text`. */
function tokens( string $text ): array {
	$flags = PREG_SET_ORDER | PREG_OFFSET_CAPTURE | PREG_UNMATCHED_AS_NULL;
	// What can't be read may hold a guard, so none of it is shown.
	if ( false === preg_match_all( pattern(), $text, $matches, $flags ) ) return [];
	$tokens = [];
	$at     = 0;
	foreach ( $matches as $match ) {
		$token    = (object) array_map( fn( $group ) => $group[0], $match );
		$tokens[] = (object) [ 'kind' => 'text', 'text' => substr( $text, $at, $match[0][1] - $at ) ];
		$tokens[] = $token;
		$at       = $match[0][1] + strlen( $match[0][0] );

		$token->text = $match[0][0];
		$token->kind = current( array_filter( [ 'cut', 'raw', 'markup', 'escape', 'name' ], fn( $kind ) => isset( $token->$kind ) ) );
		if ( 'name' !== $token->kind ) continue;
		// Outside quotes, formatting is the editor's slip.
		if ( isset( $token->rest ) ) $token->rest = preg_replace( '~(["\']).*?\1(*SKIP)(*FAIL)|(?=</?(?:' . FORMATS . ')\b)' . ELEMENT . '~is', '', $token->rest );
		$token->name   = strtolower( $token->name );
		$token->traits = TAGS[ $token->name ] ?? TAGS[ strtok( $token->name, ':' ) ] ?? null;
		$token->kind   = $token->slash ? 'closer' : 'opener';
	}
	$tokens[] = (object) [ 'kind' => 'text', 'text' => substr( $text, $at ) ];
	return $tokens;
}

function has( object $token, string $trait ): bool {
	return ! empty( $token->traits[ $trait ] );
}

/** Words such as [if possible] are prose, unless a closer shows that they were meant as a tag. */
function may_be_prose( object $opener ): bool {
	if ( ! isset( $opener->rest ) ) return ! has( $opener, 'guard' ) || has( $opener, 'needsValue' );
	$needs_more = has( $opener, 'needsValue' ) || ( has( $opener, 'needsBody' ) && ! has( $opener, 'guard' ) );
	return $needs_more && false === strpos( $opener->rest, '=' );
}

/** Sets `paired` on each opener that has a body, and on its closer. A guard without a closer lasts to the end. */
function pair( array $tokens ): array {
	$tags  = array_filter( $tokens, fn( $token ) => isset( $token->traits ) && ! has( $token, 'noBody' ) );
	$spare = [];
	foreach ( $tags as $tag ) {
		$spare[ $tag->name ] = ( $spare[ $tag->name ] ?? 0 ) + ( $tag->slash ? 1 : ( may_be_prose( $tag ) ? 0 : -1 ) );
	}
	$open = [];
	foreach ( $tags as $tag ) {
		if ( 'opener' === $tag->kind ) {
			$is_sure     = ! may_be_prose( $tag );
			$tag->paired = $is_sure && has( $tag, 'guard' );
			$is_whole    = isset( $tag->rest ) && ! preg_match( '~/\s*$~', preg_replace( '~=\s*[^\s"\']*/[^\s"\']+/$~', '', $tag->rest ) );
			if ( ( $is_sure || $spare[ $tag->name ] > 0 ) && ( $is_whole || has( $tag, 'guard' ) ) ) $open[] = $tag;
			continue;
		}
		// No closer ends another tag's guard.
		for ( $at = count( $open ) - 1; $at >= 0 && $open[ $at ]->name !== $tag->name && ! $open[ $at ]->paired; $at-- );
		if ( $at < 0 || $open[ $at ]->name !== $tag->name || ! isset( $tag->rest ) ) continue;
		$open[ $at ]->paired = $tag->paired = true;
		array_splice( $open, $at );
	}
	return $tokens;
}
