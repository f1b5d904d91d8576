<?xml version="1.0"?>
<!-- The Franka Panda's published geometry and limits, with the point between the fingertips as its one end.
     A link with the modified Denavit-Hartenberg parameters a, d and α is at (a, -d sin α, d cos α), turned by α
     about x. The acceleration and jerk attributes are those of URDF 1.2. -->
<robot name="panda" version="1.2">
  <link name="link0" />
  <link name="link1" />
  <link name="link2" />
  <link name="link3" />
  <link name="link4" />
  <link name="link5" />
  <link name="link6" />
  <link name="link7" />
  <link name="fingertips" />

  <joint name="joint1" type="revolute">
    <parent link="link0" />
    <child link="link1" />
    <origin xyz="0 0 0.333" rpy="0 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-2.8973" upper="2.8973" velocity="2.175" acceleration="15" jerk="7500" effort="87" />
  </joint>

  <joint name="joint2" type="revolute">
    <parent link="link1" />
    <child link="link2" />
    <origin xyz="0 0 0" rpy="-1.5707963267948966 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-1.7628" upper="1.7628" velocity="2.175" acceleration="7.5" jerk="3750" effort="87" />
  </joint>

  <joint name="joint3" type="revolute">
    <parent link="link2" />
    <child link="link3" />
    <origin xyz="0 -0.316 0" rpy="1.5707963267948966 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-2.8973" upper="2.8973" velocity="2.175" acceleration="10" jerk="5000" effort="87" />
  </joint>

  <joint name="joint4" type="revolute">
    <parent link="link3" />
    <child link="link4" />
    <origin xyz="0.0825 0 0" rpy="1.5707963267948966 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-3.0718" upper="-0.0698" velocity="2.175" acceleration="12.5" jerk="6250" effort="87" />
  </joint>

  <joint name="joint5" type="revolute">
    <parent link="link4" />
    <child link="link5" />
    <origin xyz="-0.0825 0.384 0" rpy="-1.5707963267948966 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-2.8973" upper="2.8973" velocity="2.61" acceleration="15" jerk="7500" effort="12" />
  </joint>

  <joint name="joint6" type="revolute">
    <parent link="link5" />
    <child link="link6" />
    <origin xyz="0 0 0" rpy="1.5707963267948966 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-0.0175" upper="3.7525" velocity="2.61" acceleration="20" jerk="10000" effort="12" />
  </joint>

  <joint name="joint7" type="revolute">
    <parent link="link6" />
    <child link="link7" />
    <origin xyz="0.088 0 0" rpy="1.5707963267948966 0 0" />
    <axis xyz="0 0 1" />
    <limit lower="-2.8973" upper="2.8973" velocity="2.61" acceleration="20" jerk="10000" effort="12" />
  </joint>

  <!-- The flange is 0.107 m out. The hand is turned on it by -45°, and its fingertips meet 0.1034 m further. -->
  <joint name="hand" type="fixed">
    <parent link="link7" />
    <child link="fingertips" />
    <origin xyz="0 0 0.2104" rpy="0 0 -0.7853981633974483" />
  </joint>
</robot>
