"""What a scene looks like in any medium: its colours, and a drawing of it as SVG."""
