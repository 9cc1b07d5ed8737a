<?xml version="1.0" encoding="utf-8"?>
<rss version="2.0">
  <channel>
    <title>Canal Street Garden</title>
    <item>
      <title>The beans are up</title>
      <link>/search?q=bean</link>
      <description>Both rows came through the cold week, and they will need poles before the end of the month.</description>
    </item>
    <item>
      <title>Leeks to give away</title>
      <link>/search?q=leek</link>
      <description>There are forty seedlings by the shed. Bring a pot.</description>
    </item>
  </channel>
</rss>
