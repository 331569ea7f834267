"""What the stages run on: commits, workers, flow control, health, and the way to asyncio."""
