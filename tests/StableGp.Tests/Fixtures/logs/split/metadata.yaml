rosbag2_bagfile_information:
  version: 5
  storage_identifier: mcap
  relative_file_paths:
    - split_0.mcap
    - split_1.mcap
