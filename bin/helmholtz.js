#!/usr/bin/env node
import { onSupportedNode } from './supported-node.js'

onSupportedNode(import.meta.url, () => import('../out/main/cli.js'))
