<?php
// ---- For themes and other plugins ----

/**
 * Returns an editor's text with its tags sealed if Tagloom will render this response, and otherwise without its tags.
 */
function tags( $text ) {
	return is_string( $text ) ? convert( $text, should_seal_tags() ? 'sealed' : 'plain' ) : $text;
}

/** Returns text without its tags and their bodies. */
function strip( $text ) {
	return is_string( $text ) ? convert( $text, 'plain' ) : $text;
}

// ---- Identifying the request ----

/** Returns the random value that marks the tags of this response, so that a visitor cannot forge one. */
function seal(): string {
	static $seal;
	return $seal ??= bin2hex( random_bytes( 16 ) );
}

function has_secret( string $header ): bool {
	return hash_equals( SECRET_HASH, hash( 'sha256', (string) ( $_SERVER[ $header ] ?? '' ) ) );
}

function is_headless(): bool {
	return has_secret( 'HTTP_X_TAGLOOM_SECRET' );
}

function engine_guards(): array {
	return array_filter( explode( ',', (string) ( $_SERVER['HTTP_X_TAGLOOM_GUARDS'] ?? '' ) ) );
}

function engine_has_guard( string $guard ): bool {
	return is_headless() || in_array( $guard, engine_guards(), true );
}

/** Excerpts, search results and text in the <head> get truncated and quoted, so they never keep their tags. */
function should_seal_tags(): bool {
	if ( doing_filter( 'get_the_excerpt' ) || doing_action( 'wp_head' ) ) return false;
	if ( is_headless() ) return doing_filter( 'the_content' );
	return did_action( 'tagloom_page' ) && ! ( is_search() && doing_filter( 'the_content' ) );
}

function may_hold_tags( string $text ): bool {
	$found = 0 !== preg_match( '~\[(?:' . INVISIBLE . '|' . SPACE . '|<[^>]*+>|/)*+(?:' . NAMES . ')\b|<(?:' . ANGLE_NAMES . ')[\s/>:]~i', $text );
	// A page cache inside WordPress would serve this page to the wrong kind of request, and without its seal.
	if ( $found && ! defined( 'DONOTCACHEPAGE' ) ) define( 'DONOTCACHEPAGE', true );
	return $found;
}

/**
 * Sends the header that the proxy reads and removes. The proxy leaves a response unchanged if the header has no seal.
 */
function send_proxy_header( array $fields ): void {
	header( 'X-Tagloom: ' . wp_json_encode( (object) array_filter( $fields ) ) );
}

if ( ! headers_sent() ) {
	header( 'Vary: X-Tagloom-Proxy, X-Tagloom-Secret', false );
	if ( is_headless() ) header( 'Cache-Control: private, no-store' );
	if ( isset( $_SERVER['HTTP_X_TAGLOOM_PROXY'] ) ) {
		send_proxy_header( [ 'wrongSecret' => 'none' !== $_SERVER['HTTP_X_TAGLOOM_PROXY'] && ! has_secret( 'HTTP_X_TAGLOOM_PROXY' ) ] );
	}
}

// This filter runs only for a theme's pages, and not for feeds, REST responses or wp-admin.
add_filter( 'template_include', function ( $template ) {
	if ( ! has_secret( 'HTTP_X_TAGLOOM_PROXY' ) || is_embed() || headers_sent() ) return $template;
	$user = wp_get_current_user();
	send_proxy_header( [
		'seal'          => seal(),
		'user'          => $user->exists() ? [ 'id' => $user->ID, 'name' => $user->display_name, 'roles' => (object) array_fill_keys( $user->roles, true ) ] : null,
		'mayEdit'       => is_singular() ? current_user_can( 'edit_post', get_queried_object_id() ) : current_user_can( 'edit_others_posts' ),
		'unknownGuards' => array_values( array_diff( engine_guards(), array_keys( TAGS ) ) ),
	] );
	do_action( 'tagloom_page' );
	return $template;
}, PHP_INT_MAX );

// ---- A post's text ----

/**
 * Keeps tags out of the result of get_the_content(), because themes truncate that text and print it anywhere. Each part
 * of the text is wrapped in markers, and gets its tags back only if it reaches the_content intact.
 */
final class Parts {
	private static $parts = [];
	private static $marker;

	public static function hide( array $pages ): array {
		$text = implode( '<!--nextpage-->', $pages );
		if ( ! may_hold_tags( $text ) ) return $pages;
		self::$marker ??= 'tagloom-' . bin2hex( random_bytes( 8 ) );
		$hidden = '';
		foreach ( parts( preg_replace( '~<!-- /?wp:more\b.*?-->~', '', $text ) ) as $part ) {
			$number  = array_push( self::$parts, $part ) - 1;
			$hidden .= '<!--' . self::$marker . "-$number-->$part->plain<!--/" . self::$marker . "-->$part->cut";
		}
		return explode( '<!--nextpage-->', $hidden );
	}

	public static function show( $text ) {
		if ( ! self::$marker || ! is_string( $text ) ) return $text;
		$is_here = fn( $number ) => false !== strpos( $text, '<!--' . self::$marker . "-$number-->" );
		$restore = function ( $match ) use ( $is_here ) {
			[ , $number, $plain ] = $match;
			$part                 = self::$parts[ $number ];
			if ( ! should_seal_tags() ) return $plain;
			return ( $is_here( $number - 1 ) ? '' : $part->reopen ) . $part->sealed . ( $is_here( $number + 1 ) ? '' : $part->close );
		};
		return (string) preg_replace_callback( '~<!--' . self::$marker . '-(\d+)-->(.*?)<!--/' . self::$marker . '-->~s', $restore, $text );
	}
}

add_filter( 'content_pagination', [ Parts::class, 'hide' ], PHP_INT_MAX );
add_filter( 'the_content', fn( $text ) => tags( Parts::show( $text ) ), PHP_INT_MIN );
add_filter( 'the_content', function ( $html ) {
	$is_outermost = 1 === count( array_keys( $GLOBALS['wp_current_filter'], 'the_content', true ) );
	return is_headless() && $is_outermost && should_seal_tags() ? unsealed( (string) $html ) : $html;
}, PHP_INT_MAX );

// ---- Other text that editors write ----

add_filter( 'widget_text', 'Tagloom\tags', PHP_INT_MIN );
add_filter( 'widget_block_content', 'Tagloom\tags', PHP_INT_MIN );
add_filter( 'get_the_excerpt', 'Tagloom\strip', PHP_INT_MIN );
// The Latest Posts block prints whole posts through kses alone.
add_filter( 'render_block_data', function ( $block ) {
	if ( 'core/latest-posts' === $block['blockName'] ) add_filter( 'pre_kses', 'Tagloom\strip', PHP_INT_MIN );
	return $block;
} );
add_filter( 'render_block_core/latest-posts', function ( $html ) {
	remove_filter( 'pre_kses', 'Tagloom\strip', PHP_INT_MIN );
	return $html;
} );
// Without this filter, a feed would link to audio and video inside a guard.
add_filter( 'enclosure_links', function ( $links, $id ) {
	$plain = strip( get_post( $id )->post_content );
	return array_filter( $links, fn( $link ) => false !== strpos( html_entity_decode( $plain ), $link ) );
}, 10, 2 );

// Reusable blocks and a theme's templates pass through no filter before they are parsed. WordPress also parses blocks
// to save posts and to sanitize comments, so only the call stack shows that an editor's text is about to be displayed.
add_filter( 'block_parser_class', function ( $parser ) {
	$callers = implode( ' ', array_column( debug_backtrace( DEBUG_BACKTRACE_IGNORE_ARGS, 6 ), 'function' ) );
	if ( ! preg_match( '~do_blocks \w*(render_block_core_(block|template_part|pattern)|block_template_(html|part))$~', $callers ) ) return $parser;
	BlockParser::$next = $parser;
	return BlockParser::class;
}, PHP_INT_MAX );

// WordPress expands embeds, and since 6.2 shortcodes, before it parses those blocks. Their output may hold anyone's
// text, so this function marks it as a region in which no tags are read.
function not_tags( $html ) {
	return is_string( $html ) && may_hold_tags( $html ) ? "<!--not-tags-->$html<!--/not-tags-->" : $html;
}

add_filter( 'embed_oembed_html', 'Tagloom\not_tags', PHP_INT_MAX );
add_filter( 'do_shortcode_tag', fn( $html, $name, $attributes, $typed ) => may_hold_tags( $typed[0] ) || doing_filter( 'the_content' ) ? $html : not_tags( $html ), PHP_INT_MAX, 4 );

final class BlockParser {
	public static $next;

	public function parse( $text ) {
		return ( new self::$next() )->parse( tags( $text ) );
	}
}
