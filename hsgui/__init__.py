"""The Qt application. It draws and edits; `hideseek` computes."""
