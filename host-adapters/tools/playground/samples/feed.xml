<?xml version="1.0" encoding="utf-8"?>
<rss version="2.0">
  <channel>
    <title>Notes from the loom</title>
    <link>https://example.com/</link>
    <description>A sample feed.</description>
    <item>
      <title>Warp &amp; weft</title>
      <link>https://example.com/warp-and-weft</link>
      <pubDate>Fri, 09 May 2025 09:00:00 GMT</pubDate>
      <description>One set of threads is held taut, and the other is carried across it.</description>
    </item>
    <item>
      <title>Why twill runs on a slant</title>
      <link>https://example.com/twill</link>
      <pubDate>Fri, 02 May 2025 09:00:00 GMT</pubDate>
      <description>Each row starts one thread later than the last, and the eye joins the steps into a line.</description>
    </item>
    <item>
      <title>Dyeing with indigo</title>
      <link>https://example.com/indigo</link>
      <pubDate>Fri, 25 Apr 2025 09:00:00 GMT</pubDate>
      <description>Yarn comes out of the vat a yellowish green, and turns blue only as the air reaches it. For a deep shade, dip it many times, and let it rest between one dip and the next.</description>
    </item>
    <item>
      <title>A tidy selvedge</title>
      <link>https://example.com/selvedge</link>
      <pubDate>Fri, 18 Apr 2025 09:00:00 GMT</pubDate>
      <description>Lay the weft in at an angle, so that it has slack and the edges don't draw in.</description>
    </item>
    <item>
      <title>Mending a broken thread</title>
      <link>https://example.com/mending</link>
      <pubDate>Fri, 11 Apr 2025 09:00:00 GMT</pubDate>
      <description>Pin a new length to the cloth, hang a weight on its far end, and weave on.</description>
    </item>
  </channel>
</rss>
