"""The HTTP API and the page. Handlers run on the asyncio thread and only read the store."""
