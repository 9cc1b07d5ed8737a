import compression from 'compression';
import express from 'express';
import { createEngine } from 'tagloom';
import { smartTags } from 'tagloom/express';
import { cms } from './cms.mjs';
import config from './config.mjs';

const data = async (req) => ({ cookie: req.headers.cookie });
const app = express().use(compression(), smartTags(createEngine(config), { data, defer: 5 }), cms);
const server = app.listen(0, '127.0.0.1', () => console.log(`at http://127.0.0.1:${server.address().port}`));
// The load must never meet a connection that is just closing.
server.keepAliveTimeout = 65_000;
